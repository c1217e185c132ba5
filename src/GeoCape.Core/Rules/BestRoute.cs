using System.Runtime.CompilerServices;

namespace GeoCape.Core.Rules;

/// <summary>
/// The most that an instrument can be paid when each setup group has prices of its own. It sells each slot to one
/// group at most, and on changing group loses what is left of the setup after the earlier group's tail.
/// </summary>
internal static class BestRoute
{
    /// <param name="problem">The instance.</param>
    /// <param name="first">The instrument's first group.</param>
    /// <param name="totals">For each of its groups, the running totals of its prices.</param>
    /// <param name="cancellation">Ends the work.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Int128 Earnings(Problem problem, int first, Int128[][] totals, CancellationToken cancellation)
    {
        var (groups, slots, best) = (totals.Length, totals[0].Length - 1, Int128.Zero);
        var (earned, lost) = (new Int128[slots, groups], new int[groups, groups]);
        for (var pair = 0; pair < groups * groups; pair++)
        {
            var (to, from) = Math.DivRem(pair, groups);
            lost[to, from] = from == to ? 0 : problem.Setups[first + from, first + to] - problem.Tails[first + from];
        }

        for (var slot = 0; slot < slots; slot++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var to = 0; to < groups; to++)
            {
                var before = Int128.Zero;
                for (var from = 0; from < groups; from++)
                {
                    before = slot > lost[to, from]
                        ? Int128.Max(before, earned[slot - 1 - lost[to, from], from])
                        : before;
                }

                earned[slot, to] = before + totals[to][slot + 1] - totals[to][slot];
                best = Int128.Max(best, earned[slot, to]);
            }
        }

        return best;
    }
}
