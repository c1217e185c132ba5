using GeoCape.Grains.Contracts;

namespace GeoCape.Client.Views;

internal static class InstanceTable
{
    public static TextTable Of(IEnumerable<InstanceStatus> instances) => new(
        3,
        ["instance", "status", "stop", "gain", "bound", "gap", "time", "proof"],
        instances.Select(instance => new[]
        {
            instance.Name,
            instance.IsOptimal() ? "optimal" : Figures.Name(instance.Label),
            instance.StopReason is null ? "-" : Figures.Outcome(instance),
            Figures.Gain(instance.Gain),
            Figures.Gain(instance.Bound),
            Figures.Gap(instance),
            instance.Gain is null ? "-" : Figures.Time(instance.Seconds),
            Figures.Proof(instance),
        }))
    {
        Spare = ["stop", "bound", "time"],
    };
}
