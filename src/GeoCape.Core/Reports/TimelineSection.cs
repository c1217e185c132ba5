using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>The day on one time axis: slot prices, the instrument's use, and a row for each scene.</summary>
internal sealed class TimelineSection
{
    private const int RoomyRows = 40;

    private readonly Html html;
    private readonly InstrumentUse use;
    private readonly Problem problem;
    private readonly Instance instance;
    private readonly TimeAxis axis;
    private readonly Tracks tracks;

    public TimelineSection(Html html, CheckedPlan plan, InstrumentUse use)
    {
        (this.html, this.use, problem, instance) = (html, use, plan.Problem, plan.Instance);
        axis = new TimeAxis(plan);
        tracks = new Tracks(html, instance, axis);
    }

    private bool IsGraded => instance.Scenes.Any(scene => scene.Quality.Count > 0);

    public void Write(List<SceneRow> rows, Daylight daylight, TimePrices prices)
    {
        var scenes = new SceneTrack(html, instance, tracks, daylight, rows);
        html.Add($"""<section id="timeline" class="{(IsGraded ? "graded" : "")}">""");
        html.Add($"""<div class="heading"><h2>The day</h2>""");
        WriteLegend(scenes, hasNight: instance.Scenes.Any(daylight.IsKnownFor));
        html.Add($"</div>");
        html.Finder("Find a scene");
        html.Add($"""
            <div class="timeline {(rows.Count > RoomyRows ? "dense" : "")}"><div class="rows">
            <div class="row axis"><div></div><div class="track">
            """);
        foreach (var (place, label) in axis.Ticks.Where(tick => tick.Place < 98.5))
        {
            html.Add($"""<span style="left:{place}%">{label}</span>""");
        }

        html.Add($"""</div><div class="note"><b>{(axis.HasClock ? "UTC" : "slot")}</b><b>gain</b></div></div>""");
        WriteBackdrop();
        WritePrices(prices);
        WriteInstrument();
        foreach (var batch in rows.Chunk(RoomyRows))
        {
            html.Add($"""<div class="batch" style="--rows:{batch.Length}">""");
            Array.ForEach(batch, scenes.Write);
            html.Add($"</div>");
        }

        html.Add($"</div></div>");
        if (rows.Count > RoomyRows)
        {
            html.Add($"""<small class="more">Scroll the rows to see all {rows.Count:N0} scenes.</small>""");
        }

        html.Add($"</section>");
    }

    private void WriteLegend(SceneTrack scenes, bool hasNight)
    {
        (string Style, string Label, bool IsShown)[] keys =
        [
            ("night", "night or low sun", hasNight),
            ("cloud", "cloud: no window by day", hasNight),
            ("window", "window", !IsGraded),
            ("seen", "observation", true),
            ("seen lesser", "in a lesser mode", problem.Scenes.Any(scene => scene.Modes.Any(mode => mode.Quality < 1))),
            ("seen past", "past observation", problem.Fixed.Any(pin => pin.Slot < instance.Earliest)),
            ("seen pinned", "pinned", problem.Fixed.Any(pin => pin.Slot >= instance.Earliest)),
            ("setup", "setup", use.Setups.Length > 0),
            ("blocked", "blocked", instance.Blocked.Count > 0),
            ("past", "before the earliest slot", instance.Earliest > axis.First),
        ];
        html.Add($"""<ul class="legend">""");
        if (IsGraded)
        {
            html.Add($"""<li>window of quality 0<span class="ramp">""");
            for (var step = 0; step <= SceneTrack.QualitySteps; step++)
            {
                html.Add($"""<i class="q{step}"></i>""");
            }

            html.Add($"</span>1</li>");
        }

        foreach (var (style, label, _) in keys.Where(key => key.IsShown))
        {
            html.Add($"""<li><i class="{style}"></i>{label}</li>""");
        }

        if (scenes.WeakestPair is { } weakest)
        {
            var isFlat = scenes.ArePairsAlike;
            html.Add($"""<li>pair gaining {(isFlat ? "" : Rounding.Share(weakest))}<span class="ramp">""");
            for (var shade = isFlat ? SceneTrack.PairShades - 1 : 0; shade < SceneTrack.PairShades; shade++)
            {
                html.Add($"""<i class="g{shade}"></i>""");
            }

            html.Add($"</span>100% of its scene’s best</li>");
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

    private void WritePrices(TimePrices worth)
    {
        var (title, source) = worth.AreFromPlan
            ? ("What time is worth", "per slot, with setups")
            : ("Where time is scarce", "slot prices");
        html.Add($"""<div class="row prices"><div class="label"><b>{title}</b><small>{source}</small></div>""");
        var prices = Enumerable.Range(axis.First, axis.Slots).Select(worth.At).ToArray();
        var highest = prices.Max();
        if (highest <= 0)
        {
            var why = !worth.AreKnown ? "This result has no slot prices."
                : worth.AreFromPlan ? "The plan would lose nothing without any one slot."
                : "No slot has a price: time is never scarce.";
            html.Add($"""<div class="track empty">{why}</div></div>""");
            return;
        }

        // A screen has no use for more bars than this; each then shows the dearest of its slots.
        var width = ((prices.Length - 1) / 2000) + 1;
        tracks.Open("Slot prices");
        foreach (var (index, chunk) in prices.Chunk(width).Index().Where(bar => bar.Item.Max() > 0))
        {
            var (slot, height) = (axis.First + (index * width), 100 * chunk.Max() / highest);
            var tip = $"{Slot(instance, slot)}: price {Amount(chunk.Max())}";
            tracks.Mark("price", slot, chunk.Length, 100 - height, height, tip);
        }

        html.Add($"""
            </svg><div class="note scale"><span>{Rounding.Brief(highest)}</span><span>0</span></div></div>
            """);
    }

    private void WriteInstrument()
    {
        html.Add($"""<div class="row instrument"><div class="label"><b>Instrument</b></div>""");
        tracks.Open("The instrument's use");
        (string Style, string Doing, SlotRange[] Ranges)[] parts =
            [("idle", "idle", use.Idle), ("setup", "setup", use.Setups), ("busy", "observing", use.Observing)];
        foreach (var (style, doing, ranges) in parts)
        {
            Array.ForEach(ranges, range =>
                tracks.Mark(style, range.First, range.Length, 0, 100, $"{doing}, {tracks.Stretch(range)}"));
        }

        var totals = parts.Reverse().Where(part => part.Ranges.Length > 0)
            .Select(part => $"{InstrumentUse.Length(part.Ranges):N0}\u00a0{part.Doing}");
        html.Add($"""</svg><div class="note totals">{string.Join(", ", totals)}</div></div>""");
    }
}
