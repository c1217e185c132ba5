using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Native;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.ArcFlow;

/// <summary>One observation at a time.</summary>
internal static class CapacityRows
{
    public static void Add(
        LinearModel model,
        SearchSpace space,
        List<(int Variable, Placement Observation)> nodes,
        Predicate<int> mustBeUsed)
    {
        var timeline = space.Timeline;
        var users = new List<int>?[timeline.Slots];
        foreach (var (variable, observation) in nodes)
        {
            Interruption.Poll();
            var end = space.Problem.End(observation) + timeline.Tail(timeline.GroupOf(observation.Scene));
            for (var slot = observation.Slot; slot < end; slot++)
            {
                (users[slot] ??= []).Add(variable);
            }
        }

        for (var slot = 0; slot < users.Length; slot++)
        {
            if (users[slot]?.Count > 1 || mustBeUsed(slot))
            {
                users[slot]?.ForEach(variable => model.AddTerm(variable));
                model.EndRow(mustBeUsed(slot) ? 1 : double.NegativeInfinity, 1);
            }
        }
    }
}
