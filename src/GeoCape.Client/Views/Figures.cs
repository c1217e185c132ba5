using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;

namespace GeoCape.Client.Views;

/// <summary>Numbers and states as the terminal shows them.</summary>
internal static class Figures
{
    public static string Gain(double? gain) => gain switch
    {
        null => "-",
        0 or (>= 0.1 and < 1e9) or (<= -0.1 and > -1e9) => $"{gain:0.0000}",
        _ => $"{gain:G6}",
    };

    /// <summary>A gap that is open never reads as zero.</summary>
    public static string Gap(InstanceStatus instance) => instance.Gap switch
    {
        null => "-",
        _ when instance is { StopReason: StopReason.Optimal } or { Gap: 0 } => "0%",
        < 0.000_01 => "<0.001%",
        var gap => $"{gap * 100:0.000}%",
    };

    public static string Time(double seconds) => seconds switch
    {
        < 60 => $"{seconds:0.00}s",
        < 3600 => $"{(int)(seconds / 60)}m{(int)(seconds % 60):00}s",
        _ => $"{(int)(seconds / 3600)}h{(int)(seconds % 3600 / 60):00}m",
    };

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string Name<T>(T state)
        where T : struct, Enum => state.ToString().ToLowerInvariant();

    /// <summary>The stop reason of an instance that has one, and otherwise its label.</summary>
    public static string Outcome(InstanceStatus instance) =>
        instance.StopReason is { } reason ? ResultFile.NameOf(reason) : Name(instance.Label);

    /// <summary>What an optimum rests on.</summary>
    public static string Proof(InstanceStatus instance) =>
        !instance.IsOptimal() ? "-" : instance.IsCertified ? "certified" : "solver";

    /// <summary>Nothing where all are certified, since that is what "optimal" leads one to expect.</summary>
    public static string BySolver(int count) => count > 0 ? $" ({count} proved by a solver)" : "";

    public static string Progress(CampaignStatus status) =>
        $"{status.Finished + status.Failed} of {status.Instances} done, {status.Optimal} optimal"
        + BySolver(status.Optimal - status.Certified)
        + (status.Failed > 0 ? $", {status.Failed} failed" : "")
        + (status.Running > 0 ? $", {status.Running} running on {Count(status.Cores, "core")}" : "")
        + (status.Waiting > 0 ? $", {status.Waiting} {Idleness(status)}" : "");

    private static string Idleness(CampaignStatus status) =>
        status.State == CampaignState.Running ? "waiting" : "paused";
}
