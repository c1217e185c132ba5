using GeoCape.Grains.Contracts;

namespace GeoCape.Client.Views;

internal static class InstanceTable
{
    private static readonly string[] Header = ["instance", "status", "stop", "gain", "bound", "gap", "time", "proof"];

    public static TextTable Of(IEnumerable<InstanceStatus> instances) =>
        new(3, Header, instances.Select(Cells)) { Spare = ["stop", "bound", "time"] };

    /// <summary>Also shows the solving time at which each last improved, and how long ago that was.</summary>
    public static TextTable WithProgress(IEnumerable<InstanceStatus> instances, DateTimeOffset now) =>
        new(3, [.. Header, "improved"], instances.Select(string[] (one) => [.. Cells(one), Improved(one, now)]))
        {
            Spare = ["stop", "bound", "improved", "time"],
        };

    private static string[] Cells(InstanceStatus instance) =>
    [
        instance.Name,
        instance.IsOptimal() ? "optimal" : Figures.Name(instance.Label),
        instance.StopReason is null ? "-" : Figures.Outcome(instance),
        Figures.Gain(instance.Gain),
        Figures.Gain(instance.Bound),
        Figures.Gap(instance),
        instance.Gain is null ? "-" : Figures.Time(instance.Seconds),
        Figures.Proof(instance),
    ];

    private static string Improved(InstanceStatus instance, DateTimeOffset now) => instance switch
    {
        { LastImprovedSeconds: null } => "-",
        { LastImprovedSeconds: { } at, State: InstanceState.Running, LastImproved: { } moment } =>
            $"at {Figures.Time(at)}, {Figures.Time(Math.Max(0, (now - moment).TotalSeconds))} ago",
        { LastImprovedSeconds: { } at } => $"at {Figures.Time(at)}",
    };
}
