using GeoCape.Core;
using GeoCape.Core.Checking;

namespace GeoCape.Client.CommandLine;

internal static class Warnings
{
    /// <summary>A way to warn that says each thing once.</summary>
    public static Action<string> Once()
    {
        var said = new HashSet<string>();
        return message =>
        {
            if (said.Add(message))
            {
                Errors.Warn(TerminalText.Safe(message));
            }
        };
    }

    /// <summary>Reads a feasible plan, and warns of whatever else in its result fails the check.</summary>
    public static CheckedPlan ReadPlan(string instancePath, string resultPath)
    {
        var plan = CheckedPlan.Read(instancePath, resultPath);
        foreach (var fault in plan.Check.Faults)
        {
            Errors.Warn($"{resultPath}: {fault}");
        }

        return plan;
    }
}
