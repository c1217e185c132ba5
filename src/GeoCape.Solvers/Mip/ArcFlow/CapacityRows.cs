using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Mip.ArcFlow;

/// <summary>Each instrument makes one observation at a time.</summary>
internal static class CapacityRows
{
    public static void Add(
        LinearModel model,
        SearchSpace space,
        List<(int Variable, Placement Observation)> nodes,
        Predicate<int> mustBeUsed)
    {
        var timeline = space.Timeline;
        var users = new List<int>?[timeline.Instruments * timeline.Stride];
        foreach (var (variable, observation) in nodes)
        {
            Interruption.Poll();
            var end = space.Problem.End(observation) + timeline.Tail(timeline.GroupOf(observation));
            var line = space.Problem.InstrumentOf(observation) * timeline.Stride;
            for (var slot = observation.Slot; slot < end; slot++)
            {
                (users[line + slot] ??= []).Add(variable);
            }
        }

        for (var cell = 0; cell < users.Length; cell++)
        {
            if (users[cell]?.Count > 1 || mustBeUsed(cell))
            {
                users[cell]?.ForEach(variable => model.AddTerm(variable));
                model.EndRow(mustBeUsed(cell) ? 1 : double.NegativeInfinity, 1);
            }
        }
    }
}
