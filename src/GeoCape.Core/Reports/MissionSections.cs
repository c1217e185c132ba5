using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>A mission's budgets, requests and changes, each only where the instance has it.</summary>
internal sealed class MissionSections(Html html, Instance instance, MissionAccount mission, List<SceneRow> rows)
{
    public void WriteTiles()
    {
        if (mission.Requests is [_, ..] requests)
        {
            var required = requests.Count(request => request is { Missing: > 0, Rules.IsRequired: true });
            var note = $"of {requests.Length:N0}" + (required > 0 ? $", {required:N0} required missed" : "");
            html.Tile("Requests met", $"{requests.Count(request => request.Missing == 0):N0}", note);
        }

        if (instance.Changes is not null)
        {
            var changes = mission.Added.Length + mission.Dropped.Length;
            html.Tile("Changes", $"{changes:N0}", $"costing {Amount(mission.ChangeCost)}");
        }
    }

    public void Write()
    {
        WriteBudgets();
        WriteRequests();
        WriteChanges();
    }

    private void WriteBudgets()
    {
        if (mission.Budgets.Length == 0)
        {
            return;
        }

        Open("Budgets", MissionAccount.Estimates, "Resource", "When", "Used", "One more unit is worth");
        foreach (var (index, budget) in mission.Budgets.Index())
        {
            var (rules, used) = (budget.Rules, budget.Used);
            html.Add($"""
                <tr class="{Html.RowStyle(index)}"><td class="name">{rules.Resource}</td>
                <td>{mission.When(rules.First, rules.Last)}</td><td><div class="measure"><span class="bar"><i
                  class="alone" style="width:100%"></i><i style="width:{100.0 * used / Math.Max(1, rules.Limit)}%"></i>
                </span><span>{$"{used:N0} of {rules.Limit:N0}"}</span></div></td>
                <td data-label="one more unit is worth">{budget.Worth}</td></tr>
                """);
        }

        html.CloseTable(mission.Budgets.Length);
    }

    private void WriteRequests()
    {
        if (mission.Requests.Length == 0)
        {
            return;
        }

        Open("Requests", MissionAccount.Estimates, "Request", "Outcome", "Visits", "Scene", "When", "What it cost");
        var missedFirst = mission.Requests.OrderBy(one => one.Missing == 0 ? 2 : one.Rules.IsRequired ? 0 : 1);
        foreach (var (index, request) in missedFirst.Index())
        {
            var (rules, row) = (request.Rules, rows[request.Rules.Scene]);
            var badge = request.Missing == 0 ? "good" : rules.IsRequired ? "bad" : "open";
            var quality = rules.MinQuality > 0 ? $", quality {Amount(rules.MinQuality)} or more" : "";
            html.Add($"""
                <tr class="{Html.RowStyle(index)}" data-find="{row.Words}"><td class="name">{rules.Id}</td>
                <td><span class="badge {badge}">{request.State}</span></td><td data-label="visits">{request.Visits}</td>
                <td class="name" data-label="scene">{row.Scene.Id}</td>
                <td>{mission.When(rules.First, rules.Last)}{quality}</td><td class="muted">{request.Outcome}</td></tr>
                """);
        }

        html.CloseTable(mission.Requests.Length);
    }

    private void WriteChanges()
    {
        var changes = mission.Added.Select(seen => (Seen: seen, Kind: "added"))
            .Concat(mission.Dropped.Select(seen => (Seen: seen, Kind: "dropped")))
            .OrderBy(change => change.Seen.Slot).ToList();
        if (changes.Count == 0)
        {
            return;
        }

        var words = rows.ToDictionary(row => row.Scene.Id, row => row.Words);
        Open("Changes", mission.ChangeSummary, "Scene", "Change", "When");
        foreach (var (index, (seen, kind)) in changes.Index())
        {
            html.Add($"""
                <tr class="{Html.RowStyle(index)}" data-find="{words.GetValueOrDefault(seen.Scene, seen.Scene)}">
                <td class="name">{seen.Scene}</td><td>{kind}</td>
                <td>{Slot(instance, seen.Slot)}{(seen.Mode is null ? "" : $", in mode {seen.Mode}")}</td></tr>
                """);
        }

        html.CloseTable(changes.Count);
    }

    private void Open(string title, string note, params string[] columns)
    {
        html.Add($"""
            <section id="{title.ToLowerInvariant()}" class="mission"><div class="heading"><h2>{title}</h2>
            <p class="muted">{note}</p></div>
            <div class="scroll brief" tabindex="0" role="group" aria-label="{title}"><table><thead><tr>
            """);
        Array.ForEach(columns, name => html.Add($"<th>{name}</th>"));
        html.Add($"</tr></thead><tbody>");
    }
}
