using GeoCape.Client.Views;
using GeoCape.Core;

namespace GeoCape.Client.Bench;

/// <summary>A benchmark's figures on the terminal.</summary>
internal static class BenchTables
{
    private const double MiB = 1 << 20;

    private static readonly string[] TargetNames = ["to 1%", "to 0.1%", "to proof"];

    public static void Print(Standing[] standings)
    {
        string[] header =
            ["portfolio", "limit", "proved", .. TargetNames, "in all", "mean gap", "worst gap", "below best", "memory"];
        new TextTable(1, header, standings.Select(Figures)).Print();
        Console.WriteLine("Times are medians over instances and seeds; - where half or more never got there.");
        if (Standing.PeerAmong(standings) is { } peer && standings.Length > 1)
        {
            Console.WriteLine();
            var others = standings.Where(standing => standing != peer).Select(standing => Ratios(standing, peer));
            new TextTable(1, ["against the peer", .. TargetNames, "memory"], others).Print();
            Console.WriteLine("Times are the peer's over the portfolio's, and memory the portfolio's over the peer's.");
        }
    }

    private static string[] Figures(Standing standing) =>
    [
        standing.Contender.Name,
        standing.Contender.Limit,
        $"{standing.Proved:0.##}/{standing.Instances}",
        .. Trial.Targets.Select(gap => standing.MedianSecondsTo(gap) is { } seconds ? Wording.Seconds(seconds) : "-"),
        standing.TotalWork is { } work ? $"{work:G3} units" : Wording.Seconds(standing.TotalSeconds),
        Percent(standing.MeanGap),
        Percent(standing.WorstGap),
        Percent(standing.MeanShortfall),
        standing.PeakBytes is { } bytes ? $"{bytes / MiB:0} MiB" : "-",
    ];

    private static string[] Ratios(Standing standing, Standing peer) =>
    [
        standing.Contender.Name,
        .. Trial.Targets.Select(gap => Ratio(standing.SpeedupOver(peer, gap))),
        Ratio(standing.MemoryRatioTo(peer)),
    ];

    private static string Percent(double share) =>
        share < 1e-12 ? "0%" : share < 1e-5 ? "<0.001%" : $"{100 * share:G3}%";

    private static string Ratio(double? ratio) => ratio is null ? "-" : ratio < 100 ? $"{ratio:G3}x" : $"{ratio:0}x";
}
