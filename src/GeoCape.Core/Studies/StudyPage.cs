using GeoCape.Core.Reports;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Studies;

/// <summary>A comparison as one HTML page that works offline.</summary>
/// <remarks>More sets add rows and never columns, so that a table fits on paper.</remarks>
internal sealed class StudyPage(Html html, Study study)
{
    private IEnumerable<int> Rivals => Enumerable.Range(1, study.Names.Count - 1);

    public static string Render(Study study) => Html.Page(study.Headline, html => new StudyPage(html, study).Write());

    /// <summary>Two decimals, or more where the gains are small.</summary>
    private static string Figure(double? value) =>
        value is not { } known ? "–" : known == 0 || Math.Abs(known) >= 0.1 ? $"{known:N2}" : Amount(known);

    private static string Signed(double? value) => Amount(value ?? 0) is "0" && value is not null
        ? "0"
        : (value > 0 ? "+" : "") + Figure(value).Replace('-', '−');

    private static string Relative(double? difference, double? baseline) =>
        baseline > 0 && difference is { } known ? $" ({100 * known / baseline:+0.0;−0.0;0}%)" : "";

    private void Write()
    {
        WriteStyle();
        WriteHeader();
        WriteTallies();
        if (study.Months.Count > 0)
        {
            html.Add($"""<section id="months"><div class="heading"><h2>By month</h2><ul class="legend">""");
            foreach (var (set, name) in study.Names.Index())
            {
                html.Add($"""<li><i class="s{set % 8}"></i>{name}</li>""");
            }

            html.Add($"""<li><i class="seen"></i>bound</li></ul></div>""");
            StudyChart.Write(html, study);
            WriteVerdicts("Month", study.Months);
        }

        WriteScenes();
        WriteWaits();
        html.Add($"""<section id="days"><div class="heading"><h2>By day</h2></div>""");
        WriteVerdicts("Day", study.Days);
    }

    private void WriteStyle() => html.Add($$"""
        <style>
        .months { display: grid; grid-template-columns: auto 1fr; gap: 6px 12px; align-items: center;
          margin-bottom: 14px; font-size: 12px; }
        .months p { display: grid; grid-template-columns: 1fr 44px; gap: 8px; align-items: center; line-height: 1.2; }
        .months p span { position: relative; height: 11px; }
        .months i, .months b { position: absolute; top: 0; bottom: 0; background: var(--colour, var(--ink)); }
        .months b { width: 2px; }
        .caveat { margin-top: 8px; color: var(--open); overflow-wrap: anywhere; }
        .study .name, .study th { white-space: normal; }
        .study .name { min-width: 72px; overflow-wrap: anywhere; }
        .study tr > :first-child { position: sticky; left: 0; background: var(--card); }
        .study th:first-child { z-index: 2; }
        @media (max-width: 600px) { .study .name { max-width: 104px; } }
        @media print {
          .study tr > :first-child { position: static; }
          .months div { break-inside: avoid; }
        }
        </style>
        """);

    private void WriteHeader()
    {
        var total = study.Total;
        var isOpen = !total.HasWinner && !total.IsSettled;
        var verdict = total.Shares.All(share => share.IsFlown) ? "As flown, in this weather"
            : isOpen ? "The bounds leave it open"
            : "The bounds settle it";
        html.Add($"""
            <header><div><p class="brand">GeoCape comparison</p><h1>{study.Headline}</h1>
            <p class="muted">{Count(study.Days.Count, "result")} in each set · the baseline is {study.Names[0]} ·
            {(study.IsChecked ? "all" : "not all")} checked against their instances</p></div>
            <p class="verdict"><span class="badge {(isOpen ? "open" : "good")}">{verdict}</span></p></header>
            """);
        var partial = study.Months.Where(month => month.Note is not null).Select(one => $"{one.Name} has {one.Note}");
        foreach (var caveat in study.LeftOut.Concat(partial.Any() ? [$"Partial months: {Some([.. partial])}"] : []))
        {
            html.Add($"""<p class="caveat">{caveat}.</p>""");
        }

        html.Add($"""<dl class="tiles">""");
        foreach (var (set, share) in total.Shares.Index())
        {
            html.Tile(study.Names[set], Figure(share.Gain), share.IsFlown
                ? $"earned; hindsight's bound is {Figure(share.Bound)}"
                : $"bound {Figure(share.Bound)} · {share.Optimal:N0} of {share.Results:N0} optimal");
        }

        foreach (var (set, by) in Rivals.Select(set => (set, total.Difference(set)!)))
        {
            html.Tile(
                $"{study.Names[set]} less {study.Names[0]}",
                Signed(by.Found) + Relative(by.Found, total.Shares[0].Gain),
                by.Least == by.Most
                    ? by.Verdict
                    : $"{by.Verdict}: the optima differ by {Signed(by.Least)} to {Signed(by.Most)}");
        }

        html.Add($"</dl>");
    }

    private void WriteTallies()
    {
        if (study.Tallies.Count == 0)
        {
            return;
        }

        html.Add($"""<section id="mission"><div class="heading"><h2>The mission</h2></div>""");
        OpenTable(["Figure", "Set"], ["Total"]);
        foreach (var (name, totals) in study.Tallies)
        {
            foreach (var (set, total) in totals.Index())
            {
                OpenRow(name, null, set, isFindable: false);
                html.NumberCell(total ?? 0, total is { } known ? Amount(known) : "–");
                html.Add($"</tr>");
            }
        }

        CloseTable();
    }

    private void WriteVerdicts(string kind, IReadOnlyList<StudyRow> rows)
    {
        OpenTable(
            [kind, "Set", "Verdict"],
            ["Difference", "Proved range", "Gain", "Bound", "Baseline's gain", "Baseline's bound"]);
        foreach (var (row, set) in rows.SelectMany(row => Rivals.Select(set => (row, set))))
        {
            var (by, own, baseline) = (row.Difference(set)!, row.Shares[set], row.Shares[0]);
            var style = by.Verdict switch { "better" => "good", "worse" => "bad", "open" => "open", _ => "muted" };
            OpenRow(row.Name, row.Note, set, isFindable: false);
            html.Add($"""<td><span class="badge {style}">{by.Verdict}</span></td>""");
            html.NumberCell(by.Found, Signed(by.Found) + Relative(by.Found, baseline.Gain));
            html.NumberCell(by.Least, $"{Signed(by.Least)} to {Signed(by.Most)}");
            Array.ForEach([own.Gain, own.Bound, baseline.Gain, baseline.Bound], GainCell);
            html.Add($"</tr>");
        }

        CloseTable();
    }

    private void WriteScenes()
    {
        html.Add($"""<section id="scenes"><div class="heading"><h2>By scene</h2>""");
        html.Finder("Find a scene");
        html.Add($"""
            </div>
            <p class="muted">A bound holds for a whole day. Plans that are as good may share the gain out among the
            scenes in another way, so these differences are not proved.</p>
            """);
        OpenTable(
            ["Scene", "Set"], ["Difference", "Gain", "Baseline's gain", "Observations", "Baseline's observations"]);
        foreach (var (row, set) in study.Scenes.SelectMany(row => Rivals.Select(set => (row, set))))
        {
            var (own, baseline) = (row.Shares[set], row.Shares[0]);
            var found = own.Gain - baseline.Gain;
            OpenRow(row.Name, null, set, isFindable: true);
            html.NumberCell(found ?? 0, Signed(found) + Relative(found, baseline.Gain));
            Array.ForEach([own.Gain, baseline.Gain], GainCell);
            Array.ForEach([own.Observations, baseline.Observations], CountCell);
            html.Add($"</tr>");
        }

        CloseTable();
    }

    private void WriteWaits()
    {
        if (study.Waits.Count == 0)
        {
            return;
        }

        html.Add($"""
            <section id="waits"><div class="heading"><h2>The longest waits</h2></div>
            <p class="muted">The most days in a row on which a site got no pair that meets its goal, and on which the
            weather allowed none. A period of the goal is missed if it had no such pair, though one was allowed.</p>
            """);
        OpenTable(["Scene", "Set"], ["Longest wait", "Forced by weather", "Periods missed"]);
        foreach (var row in study.Waits)
        {
            foreach (var (set, wait) in row.Waits.Index())
            {
                OpenRow(row.Scene, row.Wanted, set, isFindable: true);
                Array.ForEach([wait.Longest, wait.Weather, wait.Missed], CountCell);
                html.Add($"</tr>");
            }
        }

        CloseTable();
    }

    private void OpenTable(string[] words, string[] numbers)
    {
        html.Add($"""<div class="scroll" tabindex="0"><table class="sortable study"><thead><tr>""");
        Array.ForEach(words, heading => html.Add($"<th><button>{heading}</button></th>"));
        Array.ForEach(numbers, heading => html.Add($"""<th class="number"><button>{heading}</button></th>"""));
        html.Add($"</tr></thead><tbody>");
    }

    private void OpenRow(string name, string? note, int set, bool isFindable)
    {
        if (isFindable)
        {
            html.Add($"""<tr data-find="{name}">""");
        }
        else
        {
            html.Add($"<tr>");
        }

        html.Add($"""
            <td class="name">{name}<small>{note}</small></td>
            <td class="name"><i class="dot s{set % 8}"></i>{study.Names[set]}</td>
            """);
    }

    private void GainCell(double? gain) => html.NumberCell(gain ?? 0, Figure(gain));

    private void CountCell(int count) => html.NumberCell(count, $"{count:N0}");

    private void CloseTable() => html.Add($"</tbody></table></div></section>");
}
