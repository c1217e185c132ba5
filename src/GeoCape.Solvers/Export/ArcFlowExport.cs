using GeoCape.Core;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.ArcFlow;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Export;

/// <summary>The whole arc-flow model as MPS, named so that another solver's answer reads as a schedule.</summary>
internal static class ArcFlowExport
{
    /// <exception cref="BadInputException">The model would be too large.</exception>
    public static void WriteMps(TextWriter writer, Problem problem)
    {
        ArcFlowModel model;
        try
        {
            model = ArcFlowModel.Whole(problem);
        }
        catch (TooLargeException tooLarge)
        {
            throw Refusal.Of(problem.Instance.Name, $"too large to export: {tooLarge.Message}");
        }

        var name = TerminalText.Quote(problem.Instance.Name);
        writer.WriteLine($"* The arc-flow model of {name}. Its minimum is minus the best gain.");
        writer.WriteLine(
            "* x_SCENE_SLOT_MODE is 1 for an observation; scenes and modes count from 0, in the instance's order.");
        writer.WriteLine("* Fixed observations have no column.");
        var observations = model.Observations.ToDictionary(node => node.Variable, node => node.Observation);
        MpsWriter.Write(writer, model.Model, column =>
            observations.TryGetValue(column, out var seen) ? $"x_{seen.Scene}_{seen.Slot}_{seen.Mode}" : $"a{column}");
    }
}
