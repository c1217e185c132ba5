using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>One result of a folder.</summary>
/// <param name="Name">The stem of its file.</param>
/// <param name="Result">As it was read.</param>
/// <param name="Check">Null where its instance is not at hand.</param>
internal sealed record SummaryRow(string Name, SolveResult Result, CheckReport? Check)
{
    public bool HasFailed => Check?.IsValid == false;

    public bool IsOptimal => Result.IsOptimal && !HasFailed;

    public bool IsCertified => IsOptimal && Check?.IsCertifiedOptimal == true;
}

/// <summary>Many results side by side, as one HTML page that works offline.</summary>
internal static class HtmlSummary
{
    /// <param name="title">Names the set.</param>
    /// <param name="rows">At least one.</param>
    public static string Render(string title, IReadOnlyList<SummaryRow> rows) => Html.Page(title, html =>
    {
        var (optimal, failed) = (rows.Count(row => row.IsOptimal), rows.Count(row => row.HasFailed));
        var seconds = rows.Select(row => row.Result.Seconds).Order().ToList();
        var checks = rows.Count(row => row.Check is not null);
        html.Add($"""
            <header><div><p class="brand">GeoCape results</p><h1>{title}</h1>
            <p class="muted">{Count(rows.Count, "result")} ·
            {(checks > 0 ? $"{checks:N0}" : "not")} checked against their instances</p></div>
            <p class="verdict"><span class="badge {(failed > 0 ? "bad" : optimal == rows.Count ? "good" : "open")}">
            {(failed > 0 ? $"{failed:N0} failed the check" : $"{optimal:N0} of {rows.Count:N0} optimal")}</span></p>
            </header>
            <dl class="tiles">
            """);
        var certified = checks > 0 ? $", {rows.Count(row => row.IsCertified):N0} certified" : "";
        html.Tile("Optimal", $"{optimal:N0}", $"of {Count(rows.Count, "result")}{certified}");
        if (rows.Where(row => !row.HasFailed).ToList() is [_, ..] believed)
        {
            var (gain, bound) = (believed.Sum(row => row.Result.Gain), believed.Sum(row => row.Result.Bound));
            html.Tile("Total gain", Amount(gain), $"bound {Amount(bound)}{(failed > 0 ? ", without the failed" : "")}");
            html.Tile("Worst gap", Percent(believed.Max(GapOf)), $"mean {Percent(believed.Average(GapOf))}");
        }

        html.Tile("Solving time", Seconds(seconds.Sum()), "in all");
        html.Tile("Median time", Seconds(seconds[seconds.Count / 2]), $"longest {Seconds(seconds[^1])}");
        html.Add($"</dl>");
        WriteProofs(html, rows, seconds);
        WriteTable(html, rows, seconds[^1]);
    });

    private static double GapOf(SummaryRow row) => row.Result.IsOptimal ? 0 : row.Result.Gap;

    private static void WriteProofs(Html html, IReadOnlyList<SummaryRow> rows, List<double> seconds)
    {
        var proved = rows.Where(row => row.IsOptimal).OrderBy(row => row.Result.Seconds).ToList();
        if (proved.Count < 2)
        {
            return;
        }

        const string Title = "Instances proved within a solving time";
        html.Add($"""<section id="proofs"><div class="heading"><h2>{Title}</h2></div>""");
        var plot = new Plot(html, Title, seconds);
        var step = (int)TimeAxis.RoundStep(Math.Max(1, rows.Count / 5.0));
        for (var count = 0; count <= rows.Count; count += step)
        {
            plot.Level((double)count / rows.Count, $"{count:N0}");
        }

        var points = proved.Select((row, index) => (row.Result.Seconds, Height: (index + 1.0) / rows.Count)).ToList();
        plot.Steps("gain", points);
        foreach (var (row, point) in proved.Zip(points))
        {
            plot.Dot("s0", point.Seconds, point.Height, $"{row.Name}: {Seconds(point.Seconds)}");
        }

        plot.Close();
        html.Add($"</section>");
    }

    private static void WriteTable(Html html, IReadOnlyList<SummaryRow> rows, double longest)
    {
        var highest = rows.Max(row => row.Result.Bound);
        html.Add($"""<section id="results"><div class="heading"><h2>Results</h2>""");
        html.Finder("Find a result");
        html.Add($"""
            </div><div class="scroll"><table class="sortable"><thead><tr><th><button>Instance</button></th>
            <th><button>Status</button></th>
            """);
        foreach (var name in (string[])["Gain", "Bound", "Gap", "Observations", "Time"])
        {
            html.Add($"""<th class="number"><button>{name}</button></th>""");
        }

        html.Add($"<th><button>Stop reason</button></th><th><button>Plan found by</button></th></tr></thead><tbody>");
        foreach (var row in rows)
        {
            var result = row.Result;
            var (badge, status) = row.HasFailed ? ("bad", "check failed")
                : row.IsCertified ? ("good", "certified")
                : result.IsOptimal ? ("good", row.Check is null ? "optimal" : "proved by a solver")
                : ("open", "feasible");
            html.Add($"""
                <tr data-find="{row.Name}"><td class="name">{row.Name}</td>
                <td><span class="badge {badge}"
                  title="{string.Join("; ", row.Check?.Faults ?? [])}">{status}</span></td>
                """);
            WriteFigures(html, row, highest);
            html.NumberCell(result.Observations.Count, $"{result.Observations.Count:N0}");
            WriteBar(html, result.Seconds, longest, Seconds(result.Seconds));
            var finder = result.Provenance?.Improvements.FirstOrDefault(
                step => Rules.Tolerance.Closes(result.Gain, step.Gain));
            var ending = row.HasFailed ? "–" : ResultFile.NameOf(result.StopReason);
            html.Add($"<td>{ending}</td><td>{finder?.Strategy}</td></tr>");
        }

        html.Add($"</tbody></table></div></section>");
    }

    /// <summary>A result that fails its check has no figures that can be believed.</summary>
    private static void WriteFigures(Html html, SummaryRow row, double highest)
    {
        var (gain, bound, gap) = row.HasFailed ? (0, 0, 1) : (row.Result.Gain, row.Result.Bound, GapOf(row));
        WriteBar(html, gain, highest, row.HasFailed ? "–" : Rounding.InColumn(gain, 3));
        html.NumberCell(bound, row.HasFailed ? "–" : Rounding.InColumn(bound, 3));
        html.NumberCell(gap, row.HasFailed ? "–" : Percent(gap));
    }

    private static void WriteBar(Html html, double value, double most, string shown) => html.Add($"""
        <td class="number" data-sort="{value:R}"><div class="measure"><span class="bar"><i
          style="width:{(most > 0 ? 100 * Math.Max(0, value) / most : 0)}%"></i></span><span>{shown}</span></div></td>
        """);
}
