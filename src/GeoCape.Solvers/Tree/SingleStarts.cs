using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Tree;

/// <summary>The last resort of branching, which always ends: a split on one observation.</summary>
internal static class SingleStarts
{
    /// <summary>
    /// Where no span is fractional, a mode or a setup is at fault. Failing that, any start that is still free will do.
    /// </summary>
    /// <returns>Null once every free start has been taken.</returns>
    public static Decision? Choose(Node node)
    {
        var decided =
            node.Decisions.Where(decision => decision.Span == 0).Select(decision => decision.Observation).ToHashSet();
        var used = node.Shares.AggregateBy(use => use.Start, 0.0, (sum, use) => sum + use.Share)
            .Where(use => use.Value > 1e-3).ToList();
        return used
            .OrderByDescending(
                use => Math.Min(use.Value, 1 - use.Value) + used.Count(other => Clash(use.Key, other.Key)))
            .Select(use => use.Key).Concat(node.Space.Tracks.SelectMany(track => track.FreeNodes()))
            .Where(start => !decided.Contains(start))
            .Select(start => (Decision?)new Decision(start, true)).FirstOrDefault();

        bool Clash(Placement one, Placement other)
        {
            var (timeline, duration) = (node.Space.Timeline, node.Space.Problem.End(one) - one.Slot);
            return (one.Scene != other.Scene || (one != other && timeline.Instruments > 1 && timeline.HasSetups))
                && timeline.Shadow(other, timeline.GroupOf(one), duration) is { } shadow
                && one.Slot >= shadow.First && one.Slot <= shadow.Last;
        }
    }
}
