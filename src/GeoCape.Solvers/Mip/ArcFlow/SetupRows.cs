using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Mip.ArcFlow;

/// <summary>
/// Setups as cliques. Take groups A and B where every setup from A to B exceeds k: of the observations of A whose
/// last slot is t and those of B that start at t + 1 + k, a schedule holds one at most.
/// </summary>
internal static class SetupRows
{
    public const int TermsPerVariable = 20;

    public static void Add(
        LinearModel model, SearchSpace space, List<(int Variable, Placement Observation)> nodes, int mostVariables)
    {
        var timeline = space.Timeline;
        if (!timeline.HasRoutes)
        {
            return;
        }

        var ending = nodes.ToLookup(node => space.Problem.End(node.Observation));
        var starting = nodes.ToLookup(node => node.Observation.Slot);
        var groups = nodes.Select(node => timeline.GroupOf(node.Observation)).Distinct().ToArray();
        for (var gap = 0; gap < Math.Min(space.Problem.Setups.Longest, timeline.Slots); gap++)
        {
            foreach (var (before, after) in Cliques(timeline, groups, gap))
            {
                foreach (var end in ending)
                {
                    Interruption.Poll();
                    var earlier = end.Where(node => before.Contains(timeline.GroupOf(node.Observation))).ToList();
                    var later = starting[end.Key + gap]
                        .Where(node => after.Contains(timeline.GroupOf(node.Observation))).ToList();
                    if (earlier.Count > 0 && later.Count > 0)
                    {
                        earlier.ForEach(node => model.AddTerm(node.Variable));
                        later.ForEach(node => model.AddTerm(node.Variable));
                        model.EndRow(double.NegativeInfinity, 1);
                    }
                }

                if (model.Columns.Count > (long)TermsPerVariable * mostVariables)
                {
                    throw new TooLargeException("its setups need too many rows in the arc-flow model");
                }
            }
        }
    }

    /// <summary>Pairs of sets of groups that between them cover every setup longer than the gap.</summary>
    private static IEnumerable<(HashSet<int> Before, HashSet<int> After)> Cliques(
        Timeline timeline, int[] groups, int gap)
    {
        var seen = new HashSet<HashSet<int>>(HashSet<int>.CreateSetComparer());

        // The capacity rows already keep a group's tail free.
        foreach (var group in groups.Where(group => timeline.Tail(group) <= gap))
        {
            Interruption.Poll();
            var after = groups.Where(next => timeline.Setup(group, next) > gap).ToHashSet();
            if (after.Count > 0 && seen.Add(after))
            {
                yield return ([.. groups.Where(first => after.All(next => timeline.Setup(first, next) > gap))], after);
            }
        }
    }
}
