using System.Numerics;
using System.Runtime.CompilerServices;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Pricing;

/// <summary>
/// The instrument's side of the pricer. It sells each slot to one group, and loses the setup on changing group, so
/// no schedule pays more for its cells than the best such route earns. With one group it sells every slot.
/// </summary>
internal sealed class Route
{
    private readonly Timeline timeline;
    private readonly int groups;
    private readonly int firstCell;
    private readonly int[] changes;
    private readonly int mostLost;

    /// <summary>
    /// By pair of groups, as the changes: how far back in the earnings the node before a change lies.
    /// </summary>
    private readonly int[] offsets;
    private readonly double[] earnings;

    /// <param name="timeline">The layout of the prices.</param>
    /// <param name="first">The instrument's first group.</param>
    /// <param name="groups">How many it has.</param>
    public Route(Timeline timeline, int first, int groups)
    {
        (this.timeline, this.groups, firstCell) = (timeline, groups, first * timeline.Stride);
        changes = new int[groups * groups];
        for (var pair = 0; pair < changes.Length; pair++)
        {
            var (to, from) = Math.DivRem(pair, groups);
            Interruption.Poll();
            changes[pair] = from == to ? 0 : timeline.Setup(first + from, first + to) - timeline.Tail(first + from);
        }

        mostLost = changes.Max();
        offsets = [.. changes.Select((lost, pair) => (pair % groups) - ((1 + lost) * groups))];
        earnings = new double[groups > 1 ? groups * timeline.Slots : 0];
    }

    /// <summary>Finds the route that earns most at prices by cell, and marks the cells that it sells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Plan<T>(T[] allPrices, float[] allSold)
        where T : struct, INumberBase<T>
    {
        var slots = timeline.Slots;
        var prices = allPrices.AsSpan(firstCell);
        var sold = allSold.AsSpan(firstCell, groups * timeline.Stride);
        if (groups == 1 || slots == 0)
        {
            var sum = 0.0;
            foreach (var price in prices[..slots])
            {
                sum += double.CreateTruncating(price);
            }

            return sum;
        }

        for (var slot = 0; slot < slots; slot++)
        {
            Work.Spend(groups * (4 + (groups / 2.0)));
            for (var group = 0; group < groups; group++)
            {
                earnings[(slot * groups) + group] = double.CreateTruncating(prices[(group * timeline.Stride) + slot])
                    + (slot > mostLost ? Most(slot, group) : Before(slot, group, out _));
            }
        }

        var last = (slots - 1) * groups;
        for (var node = last + 1; node < earnings.Length; node++)
        {
            last = earnings[node] > earnings[last] ? node : last;
        }

        sold.Clear();
        for (var node = last; node >= 0;)
        {
            var (slot, group) = Math.DivRem(node, groups);
            sold[(group * timeline.Stride) + slot] = 1;
            Before(slot, group, out node);
        }

        return earnings[last];
    }

    /// <summary>What <see cref="Before"/> returns, without a branch, once no change reaches back past slot 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Most(int slot, int group)
    {
        var back = offsets.AsSpan(group * groups, groups);
        var (earned, row) = (earnings, slot * back.Length);
        var (even, odd) = (earned[row + back[^1]], 0.0);
        for (var from = 1; from < back.Length; from += 2)
        {
            even = double.MaxNative(even, earned[row + back[from - 1]]);
            odd = double.MaxNative(odd, earned[row + back[from]]);
        }

        return double.MaxNative(even, odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Before(int slot, int group, out int node)
    {
        node = ((slot - 1) * groups) + group;
        var best = slot > 0 ? earnings[node] : 0;
        var lost = changes.AsSpan(group * groups, groups);
        for (var from = 0; from < lost.Length; from++)
        {
            var other = ((slot - 1 - lost[from]) * groups) + from;
            if (other >= 0 && earnings[other] > best)
            {
                (best, node) = (earnings[other], other);
            }
        }

        return best;
    }
}
