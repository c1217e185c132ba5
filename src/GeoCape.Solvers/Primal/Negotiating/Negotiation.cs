using System.Numerics;
using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Pricing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Primal.Negotiating;

/// <summary>Where a negotiation stands after each track has had its turn.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Progress">From 0 to 1: how far along its schedule the penalty is.</param>
/// <param name="Conflicts">How many claims are beyond what there is.</param>
internal readonly record struct Pass(int Number, double Progress, int Conflicts);

/// <summary>
/// An augmented Lagrangian, minimised one block at a time. Each track in turn replans against the prices and a penalty
/// for the cells that others hold, and the prices follow the overuse. Under a growing penalty the chains become a
/// schedule; under a fading one the prices become good.
/// </summary>
internal sealed class Negotiation
{
    private const int LongestRest = 6;

    /// <summary>So many tracks past a sample are shuffled too, so that no order of the rest lasts.</summary>
    private const int Mixed = 200;

    private readonly SearchSpace space;
    private readonly PenaltySchedule penalties;
    private readonly Random random;
    private readonly Supply supply;
    private readonly RowPenalties rows;
    private readonly int slotCells;
    private readonly float[] prices;
    private readonly float[] users;
    private readonly float[] noise;
    private readonly float[] costs;
    private readonly int[] order;

    /// <summary>By track of a huge space, where most are priced out: the turns that it has wanted nothing.</summary>
    private readonly int[]? idle;
    private Placement[] held = [];
    private float penalty;

    public Negotiation(SearchSpace space, float[] start, PenaltySchedule penalties, Random random)
    {
        (this.space, this.penalties, this.random, slotCells) = (space, penalties, random, space.Timeline.SlotCells);
        (supply, Chains, prices) = (new Supply(space), new Chains(space.Tracks), [.. start]);
        (users, costs, noise) = (new float[slotCells], new float[start.Length], new float[slotCells]);
        rows = new RowPenalties(space, prices, random);
        idle = space.IsHuge ? new int[space.Tracks.Length] : null;
        order = [.. Enumerable.Range(0, space.Tracks.Length)];
        for (var cell = 0; cell < noise.Length; cell++)
        {
            noise[cell] = random.NextSingle() * penalties.Noise;
        }
    }

    public Chains Chains { get; }

    public float[] Prices => space.Cap(prices);

    /// <summary>Goes through the penalty's schedule, and stops after each pass for the caller to look.</summary>
    /// <param name="passes">How many, unless the clock is faster.</param>
    /// <param name="clock">The share of its time that has passed; the run ends at 1.</param>
    /// <param name="share">Only this share of the tracks replan, and those in conflict.</param>
    /// <param name="wholePasses">But all do in so many passes at first.</param>
    public IEnumerable<Pass> Run(int passes, Func<double>? clock = null, double share = 1, int wholePasses = 0)
    {
        var progress = 0.0;
        for (var number = 1; progress < 1; number++)
        {
            progress = number >= passes ? 1 : Math.Clamp(clock?.Invoke() ?? 0, (number - 1.0) / (passes - 1), 1);
            yield return new Pass(number, progress, MakePass(progress, number <= wholePasses ? 1 : share));
        }
    }

    /// <summary>Goes on from other chains of its space, and other prices.</summary>
    public void Take(Chains chains, float[] start)
    {
        Work.Spend(prices.Length + (40.0 * order.Length));
        Chains.CopyFrom(chains);
        start.CopyTo(prices, 0);
        Array.Clear(users);
        rows.Use.Clear();
        for (var track = 0; track < order.Length; track++)
        {
            Claim(track, 1);
            rows.Use.Add(space.Tracks[track], chains[track], 1);
            idle?[track] = chains[track].IsEmpty ? LongestRest : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MakePass(double progress, double share)
    {
        Work.Spend(slotCells + (20.0 * order.Length));
        SetPenalty(progress);
        var sampled = (int)Math.Ceiling(share * order.Length);
        for (var turn = 0; turn < Math.Min(order.Length, sampled + Mixed); turn++)
        {
            var other = random.Next(turn, order.Length);
            (order[turn], order[other]) = (order[other], order[turn]);
        }

        for (var turn = 0; turn < order.Length; turn++)
        {
            if (turn < sampled ? !Rests(order[turn]) : IsInConflict(order[turn]))
            {
                Replan(order[turn]);
            }
        }

        var conflicts = Vector<float>.Zero;
        for (var cell = 0; cell < slotCells; cell += Vector<float>.Count)
        {
            var overuse = new Vector<float>(users, cell) - new Vector<float>(supply.Sold, cell);
            var price = new Vector<float>(prices, cell) + (penalties.Rate * penalty * overuse);
            Vector.MaxNative(Vector<float>.Zero, price).CopyTo(prices, cell);
            conflicts += Vector.MaxNative(Vector<float>.Zero, overuse);
        }

        return (int)Vector.Sum(conflicts) + rows.MovePrices(penalties.Rate);
    }

    /// <summary>The routes answer to it first, and then every cell gets its cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetPenalty(double progress)
    {
        penalty = (float)penalties.At(progress);
        rows.Penalty = penalty * space.Parameters.RowStiffness;
        if (space.Timeline.HasRoutes)
        {
            for (var cell = 0; cell < slotCells; cell++)
            {
                costs[cell] = Marginal(prices[cell], users[cell] - 1);
            }

            supply.Plan(costs);
        }

        var (zero, whole) = (Vector<float>.Zero, new Vector<float>(penalty));
        for (var cell = 0; cell < slotCells; cell += Vector<float>.Count)
        {
            var overuse = new Vector<float>(users, cell) - new Vector<float>(supply.Sold, cell);
            var low = new Vector<float>(prices, cell) + (whole * overuse);
            var high = Vector.MaxNative(zero, low + whole);
            var marginal = Vector.ConditionalSelect(
                Vector.GreaterThanOrEqual(low, zero), low + (0.5f * whole), high * high / (2 * whole));
            (marginal + new Vector<float>(noise, cell)).CopyTo(costs, cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Replan(int index)
    {
        Claim(index, -1);
        if (space.Tracks[index].Terms.Length == 0)
        {
            Chains.Replan(index, costs);
        }
        else
        {
            ReplanWithRows(index);
        }

        Claim(index, 1);
        idle?[index] = Chains[index].IsEmpty ? idle[index] + 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReplanWithRows(int index)
    {
        var track = space.Tracks[index];
        held = held.Length < track.Capacity ? new Placement[track.Capacity] : held;
        var before = held.AsSpan(0, Chains[index].Length);
        Chains[index].CopyTo(before);
        rows.SetCosts(track, costs);
        Chains.Replan(index, costs);
        if (Chains[index].SequenceEqual(before))
        {
            return;
        }

        Work.Spend(200 + (10.0 * before.Length * (5 + track.Terms.Length)));
        var kept = Profit(track, before) - rows.Cost(track);
        rows.Use.Add(track, before, -1);
        rows.Use.Add(track, Chains[index], 1);
        if (Profit(track, Chains[index]) - rows.Cost(track) < kept)
        {
            rows.Use.Add(track, Chains[index], -1);
            rows.Use.Add(track, before, 1);
            Chains.Set(index, before);
        }
    }

    /// <summary>A chain's gain and bonuses, less the cost of its slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Profit(Track track, ReadOnlySpan<Placement> chain)
    {
        var profit = track.GainOf(chain);
        foreach (var observation in chain)
        {
            profit += track.Mask[track.Node(observation)];
            foreach (var cost in costs.AsSpan(track.Cell(observation), track.Rules.Occupancy[observation.Mode]))
            {
                profit -= cost;
            }
        }

        return profit;
    }

    /// <summary>A track that keeps wanting nothing is asked less and less often.</summary>
    private bool Rests(int track) => idle?[track] > 2 && random.Next(Math.Min(idle[track], LongestRest)) > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsInConflict(int index)
    {
        var track = space.Tracks[index];
        foreach (var observation in Chains[index])
        {
            var first = track.Cell(observation);
            for (var cell = first + track.Rules.Occupancy[observation.Mode] - 1; cell >= first; cell--)
            {
                if (users[cell] > supply.Sold[cell])
                {
                    return true;
                }
            }
        }

        return track.Rows.Length > 0 && rows.IsWanting(track);
    }

    /// <summary>What the augmented Lagrangian charges for raising a cell's overuse by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Marginal(float price, float overuse)
    {
        var low = price + (penalty * overuse);
        var high = float.MaxNative(0, low + penalty);
        return low >= 0 ? low + (0.5f * penalty) : high * high / (2 * penalty);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Claim(int index, float change)
    {
        var (track, sold) = (space.Tracks[index], supply.Sold);
        foreach (var observation in Chains[index])
        {
            var first = track.Cell(observation);
            for (var cell = first + track.Rules.Occupancy[observation.Mode] - 1; cell >= first; cell--)
            {
                users[cell] += change;
                costs[cell] = Marginal(prices[cell], users[cell] - sold[cell]) + noise[cell];
            }
        }
    }
}
