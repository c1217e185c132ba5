using GeoCape.Core.Explaining;

namespace GeoCape.Core.Reports;

/// <summary>The table of scenes. Columns for groups and durations appear only where the instance has them.</summary>
internal static class SceneSection
{
    public static void Write(Html html, List<SceneRow> rows)
    {
        var hasGroups = rows.Any(row => row.Scene.Group is not null);
        var hasDurations = rows.Any(row => row.Scene.Duration > 1 || row.Scene.Modes.Count > 0);
        (string Name, string Style, bool IsShown)[] columns =
        [
            ("Scene", "", true), ("Group", "", hasGroups), ("Duration", "", hasDurations),
            ("Open slots", "number", true), ("Observations", "number", true), ("Gain", "number", true),
            ("Alone", "number", true), ("Share", "number", true), ("Why it gets no more", "", true),
        ];
        html.Add($"""
            <section id="scenes"><div class="heading"><h2>Scenes</h2>
            <p class="muted">“Alone” is what a scene could earn if nothing else competed with it.</p></div>
            <div class="scroll"><table class="sortable"><thead><tr>
            """);
        foreach (var (name, style, _) in columns.Where(column => column.IsShown))
        {
            html.Add($"""<th class="{style}"><button>{name}</button></th>""");
        }

        html.Add($"</tr></thead><tbody>");
        foreach (var row in rows)
        {
            var (account, scene, group) = (row.Account, row.Rules, row.Scene.Group);
            html.Add($"""
                <tr id="scene-{account.Scene}" class="{Html.RowStyle(account.Scene)}"
                  data-find="{row.Words}"><td class="name">{scene.Id}</td>
                """);
            if (hasGroups)
            {
                html.Add($"""<td class="name">{group}</td>""");
            }

            if (hasDurations)
            {
                html.Add($"<td>{Explanation.Modes(scene)}</td>");
            }

            var open = Closures.Length(scene.Open);
            var share = account.Alone > 0 ? account.Gain / account.Alone : -1;
            html.NumberCell(open, $"{open:N0}");
            html.NumberCell(account.Observations.Length, $"{account.Observations.Length:N0}");
            html.NumberCell(account.Gain, Rounding.InColumn(account.Gain, 2));
            html.NumberCell(account.Alone, Rounding.InColumn(account.Alone, 2));
            html.NumberCell(share, share < 0 ? "" : Rounding.Share(share));
            html.Add($"""<td class="muted">{row.Reason}</td></tr>""");
        }

        html.CloseTable(rows.Count);
    }
}
