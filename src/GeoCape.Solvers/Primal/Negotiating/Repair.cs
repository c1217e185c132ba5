using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Pricing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Primal.Negotiating;

/// <summary>
/// Turns conflicting chains into a schedule: drops the conflicts, then replans each track on what is free.
/// </summary>
internal sealed class Repair(SearchSpace space, Random random)
{
    /// <summary>So much above its price, a request is no longer a tie.</summary>
    private const float Nudge = 0.02f;

    private readonly Board board = new(space);
    private readonly RowUse rows = new(space);
    private readonly Chains chains = new(space.Tracks);
    private readonly List<Placement> trial = [];
    private readonly List<Placement> best = [];

    /// <summary>
    /// By track: the size of its gains and penalties, in steps that only a far heavier track differs by.
    /// </summary>
    private readonly int[] heaviness = Array.ConvertAll(space.Tracks, track =>
        Heaviness(
            track.Rows.Select(row => space.Penalties[row]).Where(double.IsFinite).Append(track.Rules.Largest).Max()));
    private int[] order = [.. Enumerable.Range(0, space.Tracks.Length)];

    /// <summary>The latest repair's schedule.</summary>
    public Placement[] Schedule => chains.ToSchedule(space.Pins);

    /// <param name="wanted">The chains.</param>
    /// <param name="prices">
    /// By cell. Those of the rows that are not slots keep one track from taking all of one.
    /// </param>
    /// <param name="onlyWanted">A track that wants nothing gets nothing, which saves planning it.</param>
    /// <returns>The repaired schedule's gain, to float precision.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run(Chains wanted, float[] prices, bool onlyWanted = false)
    {
        board.Clear();
        rows.Clear();
        chains.Clear();
        random.Shuffle(order);
        if (heaviness.AsSpan().ContainsAnyExcept(0))
        {
            // A far heavier scene must not give way by the luck of the draw.
            order = [.. order.OrderByDescending(track => heaviness[track])];
        }

        foreach (var index in order)
        {
            Place(space.Tracks[index], wanted[index]);
            chains.Set(index, CollectionsMarshal.AsSpan(trial));
        }

        var total = 0.0;
        for (var pass = 0; pass < 2; pass++)
        {
            total = 0;
            foreach (var index in order)
            {
                var track = space.Tracks[index];
                if (onlyWanted && wanted[index].IsEmpty && track.Pins.Length == 0 && !track.HasCharges)
                {
                    continue;
                }

                Mark(track, chains[index], -1);
                total += track.Terms.Length > 0 || track.Rules.RelaxesSetup
                    ? ReplanByTrials(index, prices, isThrifty: pass == 0)
                    : chains.Replan(index, board.Costs);
                Mark(track, chains[index], 1);
            }
        }

        return space.ToGain(total - rows.Fines);
    }

    private static int Heaviness(double largest) => largest > Scales.Spread ? Math.ILogB(largest) / 3 : 0;

    /// <summary>
    /// The kernel keeps no row exactly. So it plans at a few prices for them, each chain is cut to what is allowed,
    /// and the best of those is kept, or the chain that the track had.
    /// </summary>
    /// <param name="index">The track, whose chain is not placed.</param>
    /// <param name="prices">By cell.</param>
    /// <param name="isThrifty">Others have yet to replan, so what it takes of a budget counts at its price.</param>
    /// <returns>The chain's gain.</returns>
    private double ReplanByTrials(int index, float[] prices, bool isThrifty)
    {
        var track = space.Tracks[index];
        var (highest, isFined) = (double.NegativeInfinity, false);
        Try(chains[index]);
        foreach (var budgetShare in isThrifty ? [1] : (ReadOnlySpan<float>)[0.7f, 0])
        {
            for (var isInsistent = false; ; isInsistent = true)
            {
                SetRowCosts(track, prices, budgetShare, isInsistent);
                chains.Replan(index, board.Costs);
                Try(chains[index]);
                if (isInsistent || !isFined)
                {
                    break;
                }
            }

            if (!Array.Exists(track.Rows, rows.IsHard))
            {
                break;
            }
        }

        chains.Set(index, CollectionsMarshal.AsSpan(best));
        return track.GainOf(chains[index]);

        void Try(ReadOnlySpan<Placement> chain)
        {
            Place(track, chain);
            var (value, fines) = (track.GainOf(CollectionsMarshal.AsSpan(trial)), 0.0);
            foreach (var row in track.Rows)
            {
                fines += rows.Fine(row);
                value -= isThrifty && rows.IsHard(row) ? prices[space.Timeline.SlotCells + row] * rows.Excess(row) : 0;
            }

            Mark(track, CollectionsMarshal.AsSpan(trial), -1);
            if (value - fines > highest)
            {
                (highest, isFined) = (value - fines, fines > 0);
                best.Clear();
                best.AddRange(trial);
            }
        }
    }

    private void SetRowCosts(Track track, float[] prices, float budgetShare, bool isInsistent)
    {
        foreach (var row in track.Rows)
        {
            var cell = space.Timeline.SlotCells + row;
            var penalty = (float)space.Penalties[row];
            board.Costs[cell] = rows.IsHard(row) ? budgetShare * prices[cell]
                : rows.Excess(row) <= 0 ? 0
                : isInsistent ? penalty
                : Math.Min(penalty, prices[cell] + Nudge);
        }

        foreach (var term in track.Terms)
        {
            if (!rows.Allows(term))
            {
                // A lighter mode may still fit, and the other trials leave it that chance.
                var isClosed = budgetShare == 0 || track.Rules.Modes == 1;
                board.Costs[term.Cell] = isClosed ? (float)(space.Overwhelming / term.Weight) : board.Costs[term.Cell];
            }
        }
    }

    /// <summary>Places as much of a chain as is allowed, and leaves that in <see cref="trial"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(Track track, ReadOnlySpan<Placement> chain)
    {
        Work.Spend(chain.Length * (30.0 + (3 * space.Timeline.Groups) + (6 * track.Terms.Length)));
        trial.Clear();
        foreach (var observation in chain)
        {
            if (board.IsFree(track, observation) && rows.Allows(track, observation))
            {
                trial.Add(observation);
                Mark(track, [observation], 1);
            }
        }
    }

    private void Mark(Track track, ReadOnlySpan<Placement> chain, int change)
    {
        board.Mark(chain, change);
        rows.Add(track, chain, change);
    }
}
