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

    public static string Render(CheckedPlan plan) => Html.Page(plan.Instance.Name, html =>
    {
        var explainer = new Explainer(plan);
        var rows = explainer.Accounts().ConvertAll(account => new SceneRow(plan, account));
        var use = InstrumentUse.Of(plan);
        WriteHeader(html, plan);
        WriteTiles(html, plan, rows, use);
        new TimelineSection(html, plan, use).Write(rows, explainer.Daylight, explainer.Prices);
        html.Add($"""<div class="side-by-side">""");
        MapSection.Write(html, rows);
        ScheduleSection.Write(html, plan, rows);
        html.Add($"</div>");
        ShortfallSection.Write(html, rows);
        ProgressSection.Write(html, plan.Result);
        SceneSection.Write(html, rows);
        WriteFooter(html, plan.Result.Provenance);
    });

    private static void WriteHeader(Html html, CheckedPlan plan)
    {
        var (instance, result) = (plan.Instance, plan.Result);
        var (badge, status, proof) = plan.Check switch
        {
            { IsValid: false } => ("bad", "Check failed", string.Join("; ", plan.Check.Faults)),
            { IsCertifiedOptimal: true, IsByProof: var isByTree } => (
                "good",
                "Certified optimal",
                $"{(isByTree ? "a tree of prices proves" : "the slot prices prove")} that no plan gains more"),
            _ when result.IsOptimal => (
                "good",
                "Proved by a solver",
                $"optimal by its word; a check proves a bound of {Amount(plan.Check.CertifiedBound!.Value)}"),
            _ => ("open", "Feasible", $"within {Percent(result.Gap)} of the best possible"),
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

    private static void WriteTiles(Html html, CheckedPlan plan, List<SceneRow> rows, InstrumentUse use)
    {
        var (result, accounts) = (plan.Result, rows.ConvertAll(row => row.Account));
        var (able, pinned) = (accounts.Count(scene => scene.Alone > 0), plan.Problem.Fixed.Length);
        var pairs = Count(rows.Sum(row => row.Earnings.Count(earning => earning.Partner is not null)), "pair");
        var certified = plan.Check.IsCertified ? ", certified" : "";
        html.Add($"""<dl class="tiles">""");
        html.Tile("Gain", Amount(plan.Gain), $"scenes alone: {Rounding.Brief(accounts.Sum(scene => scene.Alone), 4)}");
        html.Tile("Bound", Amount(result.Bound), $"gap {Percent(result.IsOptimal ? 0 : result.Gap)}{certified}");
        html.Tile("Observations", $"{plan.Schedule.Length:N0}", pinned > 0 ? $"{pairs}, {pinned:N0} fixed" : pairs);
        html.Tile("Scenes served", $"{accounts.Count(scene => scene.Gain > 0):N0}", $"of {able:N0} that could gain");
        if (rows.Count(row => row.Account.Quota > 0) is > 0 and var quotas)
        {
            html.Tile("Quotas met", $"{quotas - rows.Count(row => row.Account.MissesQuota):N0}", $"of {quotas:N0}");
        }

        html.Tile("Instrument busy", Rounding.Share(use.BusyShare), $"of {Count(use.UsableSlots, "usable slot")}");
        html.Tile("Solving time", Seconds(result.Seconds), $"stop reason: {ResultFile.NameOf(result.StopReason)}");
        html.Add($"</dl>");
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
