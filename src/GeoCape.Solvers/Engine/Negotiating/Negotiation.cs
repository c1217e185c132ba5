using System.Numerics;
using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Negotiating;

/// <summary>
/// An augmented Lagrangian over the tracks. Each in turn replans against the prices and a penalty for the cells
/// that others hold; prices follow the overuse. As the penalty grows, the chains settle into a schedule.
/// </summary>
internal sealed class Negotiation
{
    private const int LongestRest = 6;

    /// <summary>So many tracks past a sample are shuffled too, so that no order of the rest lasts.</summary>
    private const int Mixed = 200;

    private readonly SearchSpace space;
    private readonly Random random;
    private readonly Route route;
    private readonly float[] prices;
    private readonly float[] users;
    private readonly float[] noise;
    private readonly float[] costs;
    private readonly int[] order;
    private readonly Temper temper;

    /// <summary>By track of a huge space, where most are priced out: the turns that it has wanted nothing.</summary>
    private readonly int[]? idle;
    private float penalty;

    public Negotiation(SearchSpace space, float[] start, Temper temper, Random random)
    {
        (this.space, this.random, route, Chains) = (space, random, new Route(space.Timeline), new Chains(space.Tracks));
        (prices, users, costs, noise) =
            ([.. start], new float[start.Length], new float[start.Length], new float[start.Length]);
        (this.temper, idle) = (temper, space.IsHuge ? new int[space.Tracks.Length] : null);
        order = [.. Enumerable.Range(0, space.Tracks.Length)];
        for (var cell = 0; cell < noise.Length; cell++)
        {
            noise[cell] = random.NextSingle() * temper.Noise;
        }
    }

    public Chains Chains { get; }

    public float[] Prices => prices;

    /// <summary>Goes on from other chains of its space, and other prices.</summary>
    public void Take(Chains chains, float[] start)
    {
        Chains.CopyFrom(chains);
        start.CopyTo(prices, 0);
        Array.Clear(users);
        for (var track = 0; track < order.Length; track++)
        {
            Claim(track, 1);
            idle?[track] = chains[track].IsEmpty ? LongestRest : 0;
        }
    }

    /// <summary>Lets one track replan at the latest sweep's penalty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replan(int track)
    {
        Claim(track, -1);
        Chains.Replan(track, costs);
        Claim(track, 1);
        idle?[track] = Chains[track].IsEmpty ? idle[track] + 1 : 0;
    }

    /// <summary>Lets every track replan once, in random order, then moves the prices.</summary>
    /// <param name="progress">From 0 to 1: how far along its temper the negotiation is.</param>
    /// <param name="share">Only this share of the tracks replan, and those in conflict.</param>
    /// <returns>How many claims on cells are beyond what the instrument supplies.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Sweep(double progress, double share = 1)
    {
        penalty = (float)temper.PenaltyAt(progress);
        if (space.Timeline.Groups > 1)
        {
            for (var cell = 0; cell < costs.Length; cell++)
            {
                costs[cell] = Marginal(prices[cell], users[cell] - 1);
            }

            route.Plan(costs);
        }

        RepriceAll();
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
        for (var cell = 0; cell < costs.Length; cell += Vector<float>.Count)
        {
            var overuse = new Vector<float>(users, cell) - new Vector<float>(route.Supply, cell);
            var price = new Vector<float>(prices, cell) + (temper.Rate * penalty * overuse);
            Vector.MaxNative(Vector<float>.Zero, price).CopyTo(prices, cell);
            conflicts += Vector.MaxNative(Vector<float>.Zero, overuse);
        }

        return (int)Vector.Sum(conflicts);
    }

    /// <summary>Goes through its whole temper in so many sweeps, or until no conflict is left.</summary>
    /// <returns>Whether none is.</returns>
    public bool Quench(int sweeps, double share)
    {
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            if (Sweep((double)sweep / sweeps, share) == 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A track that keeps wanting nothing is asked less and less often.</summary>
    private bool Rests(int track) => idle?[track] > 2 && random.Next(Math.Min(idle[track], LongestRest)) > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsInConflict(int index)
    {
        var track = space.Tracks[index];
        foreach (var observation in Chains[index])
        {
            var first = track.Row + observation.Slot;
            for (var cell = first + track.Rules.Occupancy[observation.Mode] - 1; cell >= first; cell--)
            {
                if (users[cell] > route.Supply[cell])
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>What the augmented Lagrangian charges for raising a cell's overuse by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Marginal(float price, float overuse)
    {
        var low = price + (penalty * overuse);
        var high = float.MaxNative(0, low + penalty);
        return low >= 0 ? low + (0.5f * penalty) : high * high / (2 * penalty);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reprice(int cell) =>
        costs[cell] = Marginal(prices[cell], users[cell] - route.Supply[cell]) + noise[cell];

    /// <summary>The same for every cell, a vector at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RepriceAll()
    {
        var (zero, whole) = (Vector<float>.Zero, new Vector<float>(penalty));
        for (var cell = 0; cell < costs.Length; cell += Vector<float>.Count)
        {
            var overuse = new Vector<float>(users, cell) - new Vector<float>(route.Supply, cell);
            var low = new Vector<float>(prices, cell) + (whole * overuse);
            var high = Vector.MaxNative(zero, low + whole);
            var marginal = Vector.ConditionalSelect(
                Vector.GreaterThanOrEqual(low, zero), low + (0.5f * whole), high * high / (2 * whole));
            (marginal + new Vector<float>(noise, cell)).CopyTo(costs, cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Claim(int index, float change)
    {
        var track = space.Tracks[index];
        foreach (var observation in Chains[index])
        {
            var first = track.Row + observation.Slot;
            for (var cell = first + track.Rules.Occupancy[observation.Mode] - 1; cell >= first; cell--)
            {
                users[cell] += change;
                Reprice(cell);
            }
        }
    }
}
