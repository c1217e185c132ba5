using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Reports;

/// <summary>The day on one time axis: lanes for the instruments, and a row for each scene.</summary>
internal sealed class TimelineSection
{
    private const int RoomyRows = 40;

    private readonly Html html;
    private readonly InstrumentUse[] uses;
    private readonly Problem problem;
    private readonly Instance instance;
    private readonly TimeAxis axis;
    private readonly Tracks tracks;
    private readonly Present present;

    public TimelineSection(Html html, CheckedPlan plan, InstrumentUse[] uses)
    {
        (this.html, this.uses, problem, instance) = (html, uses, plan.Problem, plan.Instance);
        (axis, present) = (new TimeAxis(plan), Present.Of(instance));
        tracks = new Tracks(html, instance, axis);
    }

    private bool IsGraded => instance.Scenes.Any(scene => scene.Quality.Count > 0);

    public void Write(List<SceneRow> rows, TimePrices prices)
    {
        var scenes = new SceneTrack(html, problem, tracks, rows);
        html.Add($"""<section id="timeline" class="{(IsGraded ? "graded" : "")}">""");
        html.Add($"""<div class="heading"><h2>The day</h2>""");
        WriteLegend(scenes);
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
        new InstrumentLanes(html, instance, tracks, prices).Write(uses);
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

    private void WriteLegend(SceneTrack scenes)
    {
        (string Style, string Label, bool IsShown)[] keys =
        [
            .. scenes.Causes.Select(cause => ($"closed {SceneTrack.StyleOf(cause)}", Closures.Name(cause), true)),
            ("unknown", "closed, cause not known", scenes.HasUnknownCauses),
            ("window", "window", !IsGraded),
            ("seen", "observation", true),
            ("seen lesser", "in a lesser mode", problem.Scenes.Any(scene => scene.Modes.Any(mode => mode.Quality < 1))),
            .. problem.Fixed.Select(pin => present.KindOf(pin.Slot)).Distinct()
                .Select(kind => ($"seen {kind}", $"{kind} observation", true)),
            ("setup", "setup", uses.Any(use => use.Setups.Length > 0)),
            ("blocked", "blocked", instance.Blocked.Count > 0),
            ("outage", "instrument blocked", instance.Instruments.Any(one => one.Blocked.Count > 0)),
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
}
