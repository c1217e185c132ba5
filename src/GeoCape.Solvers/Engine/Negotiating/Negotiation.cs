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
    private readonly SearchSpace space;
    private readonly Random random;
    private readonly Route route;
    private readonly float[] prices;
    private readonly float[] users;
    private readonly float[] noise;
    private readonly float[] costs;
    private readonly int[] order;
    private readonly Temper temper;
    private float penalty;

    public Negotiation(SearchSpace space, float[] start, Temper temper, Random random)
    {
        (this.space, this.random, route, Chains) = (space, random, new Route(space.Timeline), new Chains(space.Tracks));
        (prices, users, costs, noise) =
            ([.. start], new float[start.Length], new float[start.Length], new float[start.Length]);
        this.temper = temper;
        order = [.. Enumerable.Range(0, space.Tracks.Length)];
        for (var cell = 0; cell < noise.Length; cell++)
        {
            noise[cell] = random.NextSingle() * temper.Noise;
        }
    }

    public Chains Chains { get; }

    public float[] Prices => prices;

    /// <summary>Lets every track replan once, in random order, then moves the prices.</summary>
    /// <param name="progress">From 0 to 1: how far along its temper the negotiation is.</param>
    /// <returns>How many claims on cells are beyond what the instrument supplies.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Sweep(double progress)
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

        for (var cell = 0; cell < costs.Length; cell++)
        {
            Reprice(cell);
        }

        random.Shuffle(order);
        foreach (var track in order)
        {
            Claim(track, -1);
            Chains.Replan(track, costs);
            Claim(track, 1);
        }

        var conflicts = 0f;
        for (var cell = 0; cell < costs.Length; cell++)
        {
            var overuse = users[cell] - route.Supply[cell];
            prices[cell] = float.MaxNative(0, prices[cell] + (temper.Rate * penalty * overuse));
            conflicts += float.MaxNative(0, overuse);
        }

        return (int)conflicts;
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
