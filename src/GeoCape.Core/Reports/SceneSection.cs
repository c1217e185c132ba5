using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>The table of scenes. Columns for groups and durations appear only where the instance has them.</summary>
internal static class SceneSection
{
    public static void Write(Html html, CheckedPlan plan, List<SceneAccount> accounts)
    {
        var hasGroups = plan.Instance.Scenes.Any(scene => scene.Group is not null);
        var hasDurations = plan.Instance.Scenes.Any(scene => scene.Duration > 1 || scene.Modes.Count > 0);
        (string Name, string Style, bool IsShown)[] columns =
        [
            ("Scene", "", true), ("Group", "", hasGroups), ("Duration", "", hasDurations),
            ("Open slots", "number", true), ("Observations", "number", true), ("Gain", "number", true),
            ("Alone", "number", true), ("Share", "number", true), ("Why it gets no more", "", true),
        ];
        html.Add($"""
            <section id="scenes"><div class="heading"><h2>Scenes</h2>
            <p class="muted">“Alone” is what a scene could earn with the instrument to itself.</p></div>
            <div class="scroll"><table class="sortable"><thead><tr>
            """);
        foreach (var (name, style, _) in columns.Where(column => column.IsShown))
        {
            html.Add($"""<th class="{style}"><button>{name}</button></th>""");
        }

        html.Add($"</tr></thead><tbody>");
        foreach (var account in accounts)
        {
            var (scene, group) = (plan.Problem.Scenes[account.Scene], plan.Instance.Scenes[account.Scene].Group);
            html.Add($"""<tr id="scene-{account.Scene}" data-find="{scene.Id} {group}">""");
            html.Add($"""<td class="name">{scene.Id}</td>""");
            if (hasGroups)
            {
                html.Add($"""<td class="name">{group}</td>""");
            }

            if (hasDurations)
            {
                html.Add($"<td>{Explanation.Modes(scene)}</td>");
            }

            var open = InstrumentUse.Length(scene.Open);
            var share = account.Alone > 0 ? account.Gain / account.Alone : -1;
            html.NumberCell(open, $"{open:N0}");
            html.NumberCell(account.Observations.Length, $"{account.Observations.Length:N0}");
            html.NumberCell(account.Gain, Fixed(account.Gain));
            html.NumberCell(account.Alone, Fixed(account.Alone));

            // Rounding down keeps 100% for the scenes that lose nothing.
            html.NumberCell(share, share < 0 ? "" : $"{Math.Floor((100 * share) + 1e-7)}%");
            html.Add($"""<td class="muted">{Explanation.Reason(plan.Problem, account)}</td></tr>""");
        }

        html.Add($"</tbody></table></div></section>");
    }

    /// <summary>Equal decimals line up in a column.</summary>
    private static string Fixed(double gain) => gain is > 0 and < 0.01 ? Amount(gain) : $"{gain:0.00}";
}
