using System.Globalization;
using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>A plan as one HTML page that works offline.</summary>
internal static class HtmlReport
{
    /// <exception cref="BadInputException">The result's schedule is not feasible for the instance.</exception>
    public static string Render(Instance instance, SolveResult result) =>
        Render(CheckedPlan.Of(instance, new ResultClaims(result), "the result"));

    /// <param name="plan">What to show.</param>
    /// <param name="afterTiles">Adds to the page, below its headline figures.</param>
    public static string Render(CheckedPlan plan, Action<Html>? afterTiles = null) =>
        Html.Page(plan.Instance.Name, html => Write(html, plan, afterTiles));

    private static void Write(Html html, CheckedPlan plan, Action<Html>? afterTiles)
    {
        var explainer = new Explainer(plan);
        var rows = explainer.Accounts().ConvertAll(scene => new SceneRow(plan, scene));
        var (uses, account) = (InstrumentUse.Of(plan), new MissionAccount(plan));
        var mission = new MissionSections(html, plan.Instance, account, rows);
        WriteHeader(html, plan);
        html.Add($"""<dl class="tiles">""");
        var alone = $"scenes alone: {Rounding.Brief(rows.Sum(row => row.Account.Alone), 4)}";
        html.Tile("Gain", Amount(plan.Gain), account.Balance ?? alone);
        WriteBound(html, plan);
        mission.WriteTiles();
        WriteTiles(html, plan, rows, uses);
        html.Add($"</dl>");
        afterTiles?.Invoke(html);
        new TimelineSection(html, plan, uses).Write(rows, explainer.Prices);
        mission.Write();
        html.Add($"""<div class="side-by-side">""");
        MapSection.Write(html, rows);
        ScheduleSection.Write(html, plan, rows);
        html.Add($"</div>");
        ShortfallSection.Write(html, rows);
        if (plan.Check.IsValid)
        {
            ProgressSection.Write(html, plan.Result);
        }

        SceneSection.Write(html, rows);
        WriteFooter(html, plan.Result.Provenance);
    }

    private static void WriteHeader(Html html, CheckedPlan plan)
    {
        var (instance, result) = (plan.Instance, plan.Result);
        var (badge, status, proof) = plan.Check switch
        {
            { IsValid: false } => ("bad", "Check failed", string.Join("; ", plan.Check.Faults)),
            { IsCertifiedOptimal: true, IsByProof: var isByTree } => (
                "good",
                "Certified optimal",
                $"{(isByTree ? "a tree of prices proves" : "the prices prove")} that no plan gains more"),
            _ when result.IsOptimal => (
                "good",
                "Proved by a solver",
                $"optimal by its word; a check proves a bound of {Amount(plan.Check.CertifiedBound!.Value)}"),
            _ when plan.Schedule.Length == 0 =>
                ("open", "Empty plan", $"it observes nothing, and the best plan may gain up to {Amount(result.Bound)}"),
            _ => ("open", "Feasible", $"the best plan gains at most {Amount(result.Bound - plan.Gain)} more"),
        };
        string?[] facts =
        [
            instance.Start?.UtcDateTime.ToString("d MMMM yyyy", CultureInfo.InvariantCulture),
            Count(instance.Scenes.Count, "scene"),
            instance.SlotSeconds is { } seconds ? $"slots of {Amount(seconds)} s" : null,
            instance.Earliest > 0 ? $"planned from {Slot(instance, instance.Earliest)}" : null,
        ];
        html.Add($"""
            <header><div><p class="brand">GeoCape plan</p><h1>{instance.Name}</h1>
            <p class="muted">{string.Join(" · ", facts.OfType<string>())}</p></div>
            <p class="verdict"><span class="badge {badge}">{status}</span>
            <span class="muted">{proof}</span></p></header>
            """);
    }

    private static void WriteTiles(Html html, CheckedPlan plan, List<SceneRow> rows, InstrumentUse[] uses)
    {
        var (result, accounts) = (plan.Result, rows.ConvertAll(row => row.Account));
        var able = accounts.Count(scene => scene.Alone > 0);
        var present = Present.Of(plan.Instance);
        var kinds = plan.Problem.Fixed.CountBy(pin => present.KindOf(pin.Slot))
            .Select(kind => $", {kind.Value:N0} {kind.Key}");
        var pairs = Count(rows.Sum(row => row.Earnings.Count(earning => earning.Partner is not null)), "pair");
        html.Tile("Observations", $"{plan.Schedule.Length:N0}", pairs + string.Concat(kinds));
        html.Tile("Scenes served", $"{accounts.Count(scene => scene.Gain > 0):N0}", $"of {able:N0} that could gain");
        if (rows.Count(row => row.Account.Quota > 0) is > 0 and var quotas)
        {
            html.Tile("Quotas met", $"{quotas - rows.Count(row => row.Account.MissesQuota):N0}", $"of {quotas:N0}");
        }

        var usable = uses.Sum(use => use.UsableSlots);
        var busy = Rounding.Share((double)uses.Sum(use => use.BusySlots) / Math.Max(1, usable));
        html.Tile($"Instrument{(uses.Length > 1 ? "s" : "")} busy", busy, $"of {Count(usable, "usable slot")}");
        var ending = plan.Check.IsValid ? $"stop reason: {ResultFile.NameOf(result.StopReason)}" : "as it claims";
        html.Tile("Solving time", Seconds(result.Seconds), ending);
    }

    /// <summary>Of a result that fails its check, only what the check proves is shown as a figure.</summary>
    private static void WriteBound(Html html, CheckedPlan plan)
    {
        var (result, check) = (plan.Result, plan.Check);
        if (check.IsValid)
        {
            var gap = Percent(result.IsOptimal ? 0 : result.Gap);
            html.Tile("Bound", Amount(result.Bound), $"gap {gap}{(check.IsCertified ? ", certified" : "")}");
        }
        else
        {
            var bound = check.CertifiedBound is { } proved ? Amount(proved) : "not known";
            html.Tile("Bound", bound, $"by the check; the result claims {Amount(result.Bound)}");
        }
    }

    private static void WriteFooter(Html html, Provenance? provenance)
    {
        if (provenance is not { Options: var options })
        {
            return;
        }

        var strategies = options.Strategies.Count > 0
            ? string.Join(", ", options.Strategies)
            : "the default strategies";
        html.Add($"""
            <footer><p>Solved by GeoCape {provenance.Version} with {strategies}, seed {options.Seed}, a time limit of
            {Seconds(options.TimeLimit.TotalSeconds)} and a target gap of {Percent(options.Gap)}.
            Instance hash <code>{provenance.InstanceHash}</code></p>
            """);
        foreach (var note in provenance.Notes)
        {
            html.Add($"<p>{note}</p>");
        }

        html.Add($"</footer>");
    }
}
