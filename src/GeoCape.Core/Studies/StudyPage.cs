using GeoCape.Core.Reports;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Studies;

/// <summary>A comparison as one HTML page that works offline.</summary>
internal static class StudyPage
{
    public static string Render(Study study)
    {
        var title = $"{string.Join(", ", study.Names.Skip(1))} against {study.Names[0]}";
        return Html.Page(title, html =>
        {
            var total = study.Total;
            var verdicts = Enumerable.Range(1, study.Names.Count - 1).Select(total.Difference).ToList();
            var isOpen = verdicts.Exists(difference => difference!.Verdict == "open");
            html.Add($"""
                <header><div><p class="brand">GeoCape comparison</p><h1>{title}</h1>
                <p class="muted">{Count(study.Days.Count, "result")} in each set ·
                {(study.IsChecked ? "all" : "not all")} checked against their instances</p></div>
                <p class="verdict"><span class="badge {(isOpen ? "open" : "good")}">
                {(isOpen ? "The bounds leave it open" : "The bounds settle it")}</span></p></header>
                <dl class="tiles">
                """);
            foreach (var (set, share) in total.Shares.Index())
            {
                html.Tile(
                    study.Names[set],
                    Figure(share.Gain),
                    $"bound {Figure(share.Bound)} · {share.Optimal:N0} of {share.Results:N0} optimal");
            }

            foreach (var (other, by) in verdicts.Index())
            {
                html.Tile(
                    $"{study.Names[other + 1]} less {study.Names[0]}",
                    Signed(by!.Found) + Relative(by.Found, total.Shares[0].Gain),
                    $"{by.Verdict}: the optima differ by {Signed(by.Least)} to {Signed(by.Most)}");
            }

            html.Add($"</dl>");
            if (study.Months.Count > 0)
            {
                Open(html, "months", "By month", study);
                StudyChart.Write(html, study);
                WriteTable(html, "Month", study.Months, study);
            }

            Open(html, "scenes", "By scene", null);
            html.Add($"""
                <p class="muted">A bound holds for a whole day. Plans that are as good may share the gain out among the
                scenes in another way, so these differences are not proved.</p>
                """);
            WriteTable(html, "Scene", study.Scenes, study);
            html.Add($"""<section id="days"><div class="heading"><h2>By day</h2></div>""");
            WriteTable(html, "Day", study.Days, study);
        });
    }

    /// <summary>Two decimals, or more where the gains are small.</summary>
    private static string Figure(double? value) =>
        value is not { } known ? "–" : known == 0 || Math.Abs(known) >= 0.1 ? $"{known:N2}" : Amount(known);

    private static string Signed(double? value) => Amount(value ?? 0) is "0" && value is not null
        ? "0"
        : (value > 0 ? "+" : "") + Figure(value).Replace('-', '−');

    private static string Relative(double? difference, double? baseline) =>
        baseline > 0 && difference is { } known ? $" ({100 * known / baseline:+0.0;−0.0;0}%)" : "";

    /// <summary>A section's heading, with the sets' colours or else the page's search field.</summary>
    private static void Open(Html html, string id, string title, Study? legend)
    {
        html.Add($"""<section id="{id}"><div class="heading"><h2>{title}</h2>""");
        if (legend is null)
        {
            html.Add(
                $"""<input id="filter" type="search" placeholder="Find a scene" aria-label="Find a scene" hidden>""");
        }
        else
        {
            html.Add($"""<ul class="legend">""");
            foreach (var (set, name) in legend.Names.Index())
            {
                html.Add($"""<li><i class="s{set % 8}"></i>{name}</li>""");
            }

            html.Add($"""<li><i class="stroke seen" style="width:18px;height:2px"></i>bound</li></ul>""");
        }

        html.Add($"</div>");
    }

    private static void WriteTable(Html html, string kind, IReadOnlyList<StudyRow> rows, Study study)
    {
        var hasBounds = kind != "Scene";
        html.Add($"""<div class="scroll"><table class="sortable"><thead><tr><th><button>{kind}</button></th>""");
        foreach (var (set, name) in study.Names.Index())
        {
            html.Add($"""
                <th class="number"><button><i class="dot s{set % 8}"></i>{name}</button></th>
                <th class="number"><button>{(hasBounds ? "Bound" : "Observations")}</button></th>
                """);
            if (set > 0)
            {
                html.Add($"""<th class="number"><button>Difference</button></th>""");
            }

            if (set > 0 && hasBounds)
            {
                html.Add($"""<th class="number"><button>Proved range</button></th><th><button>Verdict</button></th>""");
            }
        }

        html.Add($"</tr></thead><tbody>");
        foreach (var row in rows)
        {
            if (hasBounds)
            {
                html.Add($"""<tr><td class="name">{row.Name}</td>""");
            }
            else
            {
                html.Add($"""<tr data-find="{row.Name}"><td class="name">{row.Name}</td>""");
            }

            foreach (var set in Enumerable.Range(0, row.Shares.Count))
            {
                WriteCells(html, row, set);
            }

            html.Add($"</tr>");
        }

        html.Add($"</tbody></table></div></section>");
    }

    private static void WriteCells(Html html, StudyRow row, int set)
    {
        var (share, baseline) = (row.Shares[set], row.Shares[0].Gain);
        html.NumberCell(share.Gain ?? 0, Figure(share.Gain));
        html.NumberCell(
            share.Bound ?? share.Observations, share.Bound is null ? $"{share.Observations:N0}" : Figure(share.Bound));
        if (set > 0)
        {
            var found = share.Gain - baseline;
            html.NumberCell(found ?? 0, Signed(found) + Relative(found, baseline));
        }

        if (row.Difference(set) is { } by)
        {
            var style = by.Verdict switch { "better" => "good", "worse" => "bad", "open" => "open", _ => "muted" };
            html.NumberCell(by.Least, $"{Signed(by.Least)} to {Signed(by.Most)}");
            html.Add($"""<td><span class="badge {style}">{by.Verdict}</span></td>""");
        }
    }
}
