using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Negotiating;

/// <summary>
/// Turns conflicting chains into a schedule: drops the conflicts, then replans each track on what is free.
/// </summary>
internal sealed class Repair(SearchSpace space, Random random)
{
    private readonly Board board = new(space);
    private readonly Chains chains = new(space.Tracks);
    private readonly bool hasHeavyTracks = Array.Exists(space.Tracks, track => track.Rules.Largest > Scales.Spread);
    private int[] order = [.. Enumerable.Range(0, space.Tracks.Length)];

    /// <summary>The latest repair's schedule.</summary>
    public Placement[] Schedule => chains.ToSchedule(space.Pins);

    /// <param name="wanted">The chains.</param>
    /// <param name="onlyWanted">A track that wants nothing gets nothing, which saves planning it.</param>
    /// <returns>The repaired schedule's gain, to float precision.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run(Chains wanted, bool onlyWanted = false)
    {
        board.Clear();
        chains.Clear();
        random.Shuffle(order);
        if (hasHeavyTracks)
        {
            // A far heavier scene must not give way by the luck of the draw.
            order =
                [.. order.OrderByDescending(track => Math.ILogB(Math.Max(1, space.Tracks[track].Rules.Largest)) / 3)];
        }

        foreach (var track in order)
        {
            foreach (var observation in wanted[track])
            {
                if (board.IsFree(space.Tracks[track], observation))
                {
                    chains.Append(track, observation);
                }
            }

            board.Mark(chains[track], 1);
        }

        var total = 0.0;
        for (var pass = 0; pass < 2; pass++)
        {
            total = 0;
            foreach (var track in order)
            {
                if (onlyWanted && wanted[track].IsEmpty && space.Tracks[track].Pins.Length == 0)
                {
                    continue;
                }

                board.Mark(chains[track], -1);
                total += chains.Replan(track, board.Costs);
                board.Mark(chains[track], 1);
            }
        }

        return space.ToGain(total);
    }
}
