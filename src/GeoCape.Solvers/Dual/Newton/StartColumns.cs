using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Newton;

/// <summary>
/// Each start's column: the rows that it pays for, ascending, with its weights. Starts with equal columns share a
/// number, so there are few of them. It serves a space, and all that are narrowed from it.
/// </summary>
internal sealed class StartColumns
{
    private readonly List<(int Row, float Weight)> entries = [];

    /// <summary>By number: where its entries begin. The first, <see cref="Network.NoStart"/>, has none.</summary>
    private readonly List<int> firsts = [0, 0];
    private readonly List<int> slots = [-1];

    /// <summary>By track and node.</summary>
    private readonly int[][] numbers;

    public StartColumns(SearchSpace space, RowIndex rows)
    {
        var kinds = new Dictionary<string, int[]>();
        numbers = Array.ConvertAll(space.Tracks, track => new int[track.Mask.Length]);
        foreach (var (index, track) in space.Tracks.Index())
        {
            Work.Spend(5.0 * track.Mask.Length);
            for (var mode = 0; mode < track.Rules.Modes; mode++)
            {
                // Between two edges of its terms, starts differ only in their slots.
                var edges = new SortedSet<int>(track.Terms.SelectMany(term => new[] { term.First, term.End }));
                var offset = 0;
                foreach (var edge in edges.Append(track.Length).Where(edge => edge > 0))
                {
                    var terms = track.Terms.Where(term => term.Holds(offset, mode));
                    (int, float)[] weights = [.. terms.Select(term => (term.Row, (float)term.Weight))];
                    var kind = $"{track.Rules.Lines[mode]} {track.Rules.Occupancy[mode]} {string.Concat(weights)}";
                    var bySlot = kinds[kind] = kinds.GetValueOrDefault(kind) ?? new int[space.Timeline.Slots];
                    for (; offset < edge; offset++)
                    {
                        ref var number = ref bySlot[track.First + offset];
                        if (number == Network.NoStart && track.IsFree(offset, mode))
                        {
                            number = Add(rows, track, track.At(offset, mode), weights);
                        }

                        numbers[index][track.Node(offset, mode)] = number;
                    }
                }
            }
        }
    }

    public int Count => slots.Count;

    public ReadOnlySpan<(int Row, float Weight)> this[int number] =>
        CollectionsMarshal.AsSpan(entries)[firsts[number]..firsts[number + 1]];

    public int SlotOf(int number) => slots[number];

    /// <summary>The chains of a track, or of what a restriction has left of it.</summary>
    public Network NetworkOf(Track track, int index) =>
        ChainNetwork.Of(track, (slot, mode) => numbers[index][track.Node(slot - track.First, mode)]);

    /// <summary>What each start earns under prices by row, which is minus what it pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge(double[] prices, double[] byStart)
    {
        for (var number = 0; number < byStart.Length; number++)
        {
            var cost = 0.0;
            foreach (var (row, weight) in this[number])
            {
                cost += weight * prices[row];
            }

            byStart[number] = -cost;
        }
    }

    private int Add(RowIndex rows, Track track, Placement start, (int, float)[] weights)
    {
        entries.AddRange(weights);
        for (var cell = 0; cell < track.Rules.Occupancy[start.Mode]; cell++)
        {
            if (rows[track.Cell(start) + cell] is >= 0 and var row)
            {
                entries.Add((row, 1));
            }
        }

        firsts.Add(entries.Count);
        slots.Add(start.Slot);
        return slots.Count - 1;
    }
}
