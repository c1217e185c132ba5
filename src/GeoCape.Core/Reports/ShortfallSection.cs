using GeoCape.Core.Explaining;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>The scenes that got nothing or missed their quota, those that the plan passed over first.</summary>
internal static class ShortfallSection
{
    public static void Write(Html html, List<SceneRow> rows)
    {
        var wanting = rows.FindAll(row =>
            row.Account is { Gain: 0, Limit: not Limit.Requested } or { MissesQuota: true });
        if (wanting.Count == 0)
        {
            return;
        }

        var empty = wanting.Count(row => row.Account.Gain == 0);
        var hopeless = wanting.Count(row => row.Account.Alone == 0);
        string?[] totals =
        [
            empty > 0 ? $"{Count(empty, "scene")} got nothing" : null,
            hopeless > 0 ? $"{hopeless:N0} of them could gain nothing even alone" : null,
            wanting.Count > empty ? $"{Count(wanting.Count - empty, "scene")} gained, but missed a quota" : null,
        ];
        html.Add($"""
            <section id="shortfalls"><div class="heading"><h2>Scenes left short</h2>
            <p class="muted">{string.Join(" · ", totals.OfType<string>())}</p></div>
            <div class="scroll brief" tabindex="0" role="group" aria-label="Scenes left short">
            <table><thead><tr><th>Scene</th><th>Outcome</th>
            <th class="number">Visits</th><th>Why</th></tr></thead><tbody>
            """);
        foreach (var (index, row) in wanting.OrderBy(row => (row.Account.Alone == 0, row.Account.Gain > 0)).Index())
        {
            var (badge, outcome) = row.Account.Gain > 0 ? ("open", "quota missed")
                : row.Account.Alone > 0 ? ("bad", "got nothing")
                : ("muted", "could gain nothing");
            var quota = row.Account.Quota > 0 ? $" of {row.Account.Quota}" : "";
            html.Add($"""
                <tr class="{Html.RowStyle(index)}" data-find="{row.Words}"><td class="name">{row.Scene.Id}</td>
                <td><span class="badge {badge}">{outcome}</span></td>
                <td class="number">{row.Earnings.Length}{quota}</td><td class="muted">{row.Cause}</td></tr>
                """);
        }

        html.CloseTable(wanting.Count);
    }
}
