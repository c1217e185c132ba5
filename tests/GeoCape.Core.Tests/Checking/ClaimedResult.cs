using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Checking;

internal static class ClaimedResult
{
    /// <summary>A result that claims its schedule's true gain, and a bound that says nothing.</summary>
    public static SolveResult Of(Instance instance, IReadOnlyList<Observation> schedule) => new()
    {
        StopReason = StopReason.Stopped,
        Gain = Exhaustive.GainOf(instance, schedule) ?? 0,
        Bound = 1000,
        Seconds = 0,
        Observations = schedule,
    };
}
