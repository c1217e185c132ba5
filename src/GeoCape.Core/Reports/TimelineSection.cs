using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>
/// The day on one time axis: slot prices, the instrument's use, and a row for each scene. Each row is a picture of
/// its own, a unit wide for each slot and 100 high, so that labels keep their size at any width.
/// </summary>
internal sealed class TimelineSection(Html html, CheckedPlan plan, InstrumentUse use)
{
    private const int Shades = 6;
    private const int RoomyRows = 40;

    private readonly Problem problem = plan.Problem;
    private readonly Instance instance = plan.Instance;
    private readonly TimeAxis axis = new(plan);
    private readonly double[] pairGains =
        [.. ScheduleRules.Pairs(plan.Problem, plan.Schedule).Select(pair => pair.Gain).Order()];

    public void Write(List<SceneAccount> accounts)
    {
        html.Add($"""<section id="timeline"><div class="heading"><h2>The day</h2>""");
        WriteLegend();
        html.Add($"""
            </div><div class="timeline {(accounts.Count > RoomyRows ? "dense" : "")}"><div class="rows">
            <div class="row axis"><div class="label"><input id="filter" type="search" placeholder="Find a scene"
              aria-label="Find a scene" hidden></div><div class="track">
            """);
        foreach (var (place, label) in axis.Ticks.Where(tick => tick.Place < 98.5))
        {
            html.Add($"""<span style="left:{place}%">{label}</span>""");
        }

        html.Add($"""</div><div class="note"><b>{(axis.HasClock ? "UTC" : "slot")}</b><b>gain</b></div></div>""");
        WriteBackdrop();
        WritePrices();
        WriteInstrument();
        var most = accounts.Select(account => account.Alone).DefaultIfEmpty().Max();
        accounts.ForEach(account => WriteScene(account, most));
        html.Add($"</div></div>");
        if (accounts.Count > RoomyRows)
        {
            html.Add($"""<small class="more">Scroll the rows to see all {accounts.Count:N0} scenes.</small>""");
        }

        html.Add($"</section>");
    }

    private void WriteLegend()
    {
        (string Style, string Label, bool IsShown)[] keys =
        [
            ("window", "window", true),
            ("seen", "observation", true),
            ("seen lesser", "lower quality", problem.Scenes.Any(scene => scene.Modes.Any(mode => mode.Quality < 1))),
            ("fixed", "fixed", problem.Fixed.Length > 0),
            ("setup", "setup", use.Setups.Length > 0),
            ("blocked", "blocked", instance.Blocked.Count > 0),
            ("past", "before the earliest slot", instance.Earliest > axis.First),
        ];
        html.Add($"""<ul class="legend">""");
        foreach (var (style, label, _) in keys.Where(key => key.IsShown))
        {
            html.Add($"""<li><i class="{style}"></i>{label}</li>""");
        }

        if (pairGains.Length > 0)
        {
            var isFlat = pairGains[0] == pairGains[^1];
            html.Add($"""<li>pair gaining {(isFlat ? "" : Amount(Math.Round(pairGains[0], 3)))}<span class="ramp">""");
            for (var shade = isFlat ? Shades - 1 : 0; shade < Shades; shade++)
            {
                html.Add($"""<i class="g{shade}"></i>""");
            }

            html.Add($"</span>{Amount(Math.Round(pairGains[^1], 3))}</li>");
        }

        html.Add($"</ul>");
    }

    /// <summary>What runs down through all rows: the grid, the past and the blocked stretches.</summary>
    private void WriteBackdrop()
    {
        html.Add($"""<div class="backdrop">""");
        foreach (var (place, _) in axis.Ticks)
        {
            html.Add($"""<i class="grid" style="left:{place}%"></i>""");
        }

        var closed = SlotRange.Merge(instance.Blocked).Select(range => ("blocked", range))
            .Prepend(("past", new SlotRange(0, instance.Earliest - 1)));
        foreach (var (style, range) in closed)
        {
            var (left, right) = (axis.PlaceOf(range.First), axis.PlaceOf(range.Last + 1));
            if (right > left)
            {
                html.Add($"""<i class="{style}" style="left:{left}%;width:{right - left}%"></i>""");
            }
        }

        html.Add($"</div>");
    }

    private void WritePrices()
    {
        // The certificate ignores setups, so with them time can be scarce where no slot has a price.
        var hasSetups = problem.Setups.Longest > 0;
        html.Add($"""
            <div class="row prices"><div class="label"><b>Where time is scarce</b>
            <small>slot prices{(hasSetups ? ", setups aside" : "")}</small></div>
            """);
        var prices = Enumerable.Range(axis.First, axis.Slots).Select(plan.PriceAt).ToArray();
        var highest = prices.Max();
        if (highest <= 0)
        {
            var why = plan.Prices is null ? "This result has no slot prices."
                : hasSetups ? "No slot has a price: only the setups can make time scarce."
                : "No slot has a price: time is never scarce.";
            html.Add($"""<div class="track empty">{why}</div></div>""");
            return;
        }

        // A screen has no use for more bars than this; each then shows the dearest of its slots.
        var width = ((prices.Length - 1) / 2000) + 1;
        OpenTrack("Slot prices");
        foreach (var (index, chunk) in prices.Chunk(width).Index().Where(bar => bar.Item.Max() > 0))
        {
            var (slot, height) = (axis.First + (index * width), 100 * chunk.Max() / highest);
            var tip = $"{Slot(instance, slot)}: price {Amount(chunk.Max())}";
            Mark("price", slot, chunk.Length, 100 - height, height, tip);
        }

        html.Add($"""
            </svg><div class="note scale"><span>{Amount(Math.Round(highest, 3))}</span><span>0</span></div></div>
            """);
    }

    private void WriteInstrument()
    {
        html.Add($"""<div class="row instrument"><div class="label"><b>Instrument</b></div>""");
        OpenTrack("The instrument's use");
        (string Style, string Doing, SlotRange[] Ranges)[] parts =
            [("idle", "idle", use.Idle), ("setup", "setup", use.Setups), ("busy", "observing", use.Observing)];
        foreach (var (style, doing, ranges) in parts)
        {
            Array.ForEach(
                ranges, range => Mark(style, range.First, range.Length, 0, 100, $"{doing}, {Stretch(range)}"));
        }

        var totals = parts.Reverse().Where(part => part.Ranges.Length > 0)
            .Select(part => $"{InstrumentUse.Length(part.Ranges):N0}\u00a0{part.Doing}");
        html.Add($"""</svg><div class="note totals">{string.Join(", ", totals)}</div></div>""");
    }

    private void WriteScene(SceneAccount account, double most)
    {
        var scene = problem.Scenes[account.Scene];
        html.Add($"""
            <div class="row scene" data-find="{scene.Id} {instance.Scenes[account.Scene].Group}"><a class="label"
              href="#scene-{account.Scene}" title="{scene.Id}: {Explanation.Reason(problem, account)}">{scene.Id}</a>
            """);
        OpenTrack($"{scene.Id}: {Count(account.Observations.Length, "observation")}");
        foreach (var window in SlotRange.Merge(instance.Scenes[account.Scene].Windows))
        {
            Mark("window", window.First, window.Length, 10, 80, $"{scene.Id}: window, {Stretch(window)}");
        }

        foreach (var (first, second, gain) in ScheduleRules.Pairs(problem, account.Observations))
        {
            var apart = second.Slot - first.Slot;
            var tip = $"{scene.Id}: {Count(apart, "slot")} apart, gains {Amount(gain)}";
            Mark($"pair g{Shade(gain)}", first.Slot, apart, 33, 34, tip);
        }

        var pins = scene.Fixed.ToHashSet();
        foreach (var seen in account.Observations)
        {
            var (mode, isFixed) = (scene.Modes[seen.Mode], pins.Contains(seen));
            var tip = $"{scene.Id}: {Slot(instance, seen.Slot)}{Explanation.InMode(scene, seen)}"
                + (mode.Duration > 1 ? $", for {mode.Duration} slots" : "") + (isFixed ? ", fixed" : "");
            var style = (isFixed ? "seen fixed" : "seen") + (mode.Quality < 1 ? " lesser" : "");
            Mark(style, seen.Slot, mode.Duration, 10, 80, tip);
        }

        var percent = most > 0 ? 100 / most : 0;
        html.Add($"""
            </svg><div class="note"
              title="earns {Amount(account.Gain)} of the {Amount(account.Alone)} that it could alone">
            <span class="bar"><i class="alone" style="width:{percent * account.Alone}%"></i><i
              style="width:{percent * account.Gain}%"></i></span>{account.Gain:0.00}</div></div>
            """);
    }

    private int Shade(double gain) => pairGains[^1] > pairGains[0]
        ? (int)Math.Round((Shades - 1) * (gain - pairGains[0]) / (pairGains[^1] - pairGains[0]))
        : Shades - 1;

    private string Stretch(SlotRange range) => $"{Slot(instance, range.First)} to {Slot(instance, range.Last)}";

    private void OpenTrack(string label) => html.Add($"""
        <svg class="track" viewBox="{axis.First} 0 {axis.Slots} 100" preserveAspectRatio="none" role="img"
          aria-label="{label}">
        """);

    private void Mark(string style, int slot, int slots, double top, double height, string tip) => html.Add($"""
        <rect class="{style}" x="{slot}" y="{top}" width="{slots}" height="{height}"><title>{tip}</title></rect>
        """);
}
