using GeoCape.Core.Chains;
using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>A scene's row of the timeline: why it is closed, its windows, pairs and observations.</summary>
internal sealed class SceneTrack(Html html, Problem problem, Tracks tracks, List<SceneRow> rows)
{
    public const int PairShades = 6;

    /// <summary>Qualities are shown to the nearest fifth.</summary>
    public const int QualitySteps = 5;

    private readonly Instance instance = problem.Instance;
    private readonly List<(string Reason, SlotRange[] Slots)>[] closures = ClosuresOf(problem.Instance, tracks.Shown);
    private readonly double most = rows.Select(row => row.Account.Alone).DefaultIfEmpty().Max();

    /// <summary>The weakest pair's share of its scene's best, where the colours begin; null with no pair.</summary>
    public double? WeakestPair { get; } = rows
        .SelectMany(row => row.Earnings.Where(one => one.Partner is not null).Select(row.ShareOfBest))
        .Min(share => (double?)share);

    public bool ArePairsAlike => WeakestPair > 1 - 1e-9;

    public IEnumerable<string> Causes => closures.SelectMany(own => own.Select(one => one.Reason)).Distinct().Order();

    public bool HasUnknownCauses => instance.Scenes.Zip(closures).Any(scene => !SlotRange.Holds(
        SlotRange.Merge(scene.Second.SelectMany(one => one.Slots).Concat(scene.First.Windows)),
        Math.Clamp(instance.Earliest, tracks.Shown.First, tracks.Shown.Last),
        tracks.Shown.Last));

    /// <summary>A cause that a later version records is drawn in a style of its own.</summary>
    public static string StyleOf(string reason) => reason is ClosedStretch.Night or ClosedStretch.Cloud
        or ClosedStretch.ViewAngle or ClosedStretch.Hours or ClosedStretch.Glint or ClosedStretch.NoForecast
        ? reason
        : "other";

    public void Write(SceneRow row)
    {
        var (scene, account) = (row.Scene, row.Account);
        html.Add($"""
            <div class="row scene" data-find="{row.Words}"><a class="label"
              href="#scene-{account.Scene}" title="{scene.Id}: {row.Reason}">{scene.Id}</a>
            """);
        tracks.Open($"{scene.Id}: {Count(account.Observations.Length, "observation")}");
        closures[account.Scene].ForEach(closed => tracks.Band($"closed {StyleOf(closed.Reason)}", closed.Slots));
        WriteWindows(scene, row.Rules.Quality);
        foreach (var pair in row.Earnings.Where(earning => earning.Partner is not null))
        {
            var (first, apart) = (pair.Partner!.Value.Slot, pair.At.Slot - pair.Partner.Value.Slot);
            var tip = $"{scene.Id}: {Count(apart, "slot")} apart, gains {Amount(pair.Pair)}";
            tracks.Mark($"pair g{Shade(row.ShareOfBest(pair))}", first, apart, 33, 34, tip);
        }

        var pins = row.Rules.Fixed.ToHashSet();
        Array.ForEach(row.Earnings, earning => WriteObservation(row, earning, pins.Contains(earning.At)));
        var percent = most > 0 ? 100 / most : 0;
        html.Add($"""
            </svg><div class="note"
              title="earns {Amount(account.Gain)} of the {Amount(account.Alone)} that it could alone">
            <span class="bar"><i class="alone" style="width:{percent * account.Alone:0.#}%"></i><i
              style="width:{percent * account.Gain:0.#}%"></i></span>{Rounding.InColumn(account.Gain, 2)}</div></div>
            """);
    }

    private static int StepOf(double quality) => (int)Math.Round(QualitySteps * quality, MidpointRounding.AwayFromZero);

    /// <summary>By scene. Where the instance records no cause, only the dark is certain.</summary>
    private static List<(string, SlotRange[])>[] ClosuresOf(Instance instance, SlotRange shown)
    {
        var daylight = new Daylight(instance);
        return
        [
            .. instance.Scenes.Select(scene => scene.Closed.Count > 0 ? Closures.Of(scene)
                : daylight.Night(scene, shown) is [_, ..] night ? [(ClosedStretch.Night, night)]
                : []),
        ];
    }

    private void WriteWindows(Scene scene, QualityMap quality)
    {
        var windows = SlotRange.Merge(scene.Windows);
        foreach (var window in windows)
        {
            var lowest = quality.Lowest(window.First, window.Length);
            var tip = $"{scene.Id}: window, {tracks.Stretch(window)}"
                + (lowest < 1 ? $", lowest quality {Amount(lowest)}" : "");
            tracks.Mark("window", window.First, window.Length, 10, 80, tip);
        }

        var closed = SlotRange.Subtract([new(0, Limits.Slots)], windows);
        foreach (var step in quality.Stretches.GroupBy(stretch => StepOf(stretch.Quality)))
        {
            var slots = SlotRange.Merge(step.Select(stretch => new SlotRange(stretch.First, stretch.Last)));
            tracks.Band($"q{step.Key}", step.Key < QualitySteps ? SlotRange.Subtract(slots, closed) : []);
        }
    }

    private void WriteObservation(SceneRow row, Earning earning, bool isFixed)
    {
        var (seen, mode) = (earning.At, row.Rules.Modes[earning.At.Mode]);
        var kind = isFixed ? row.Account.Present.KindOf(seen.Slot) : null;
        var tip = $"{row.Scene.Id}: {Slot(instance, seen.Slot)}{Explanation.InMode(problem, seen)}"
            + (mode.Duration > 1 ? $", for {mode.Duration} slots" : "")
            + (earning.Quality < 1 ? $", quality {Amount(earning.Quality)}" : "")
            + (earning.Gain > earning.Pair ? $", gains {Amount(earning.Visit + earning.Quota)} by itself" : "")
            + (isFixed ? $", {kind}" : "");
        var style = (isFixed ? $"seen {kind}" : "seen") + (mode.Quality < 1 ? " lesser" : "");
        tracks.Mark(style, seen.Slot, mode.Duration, 10, 80, tip);
    }

    private int Shade(double share) => ArePairsAlike
        ? PairShades - 1
        : (int)Math.Round((PairShades - 1) * (share - WeakestPair!.Value) / (1 - WeakestPair.Value));
}
