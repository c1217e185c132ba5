using System.Text;
using System.Text.Json.Nodes;
using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Formats.Schedules;
using GeoCape.Core.Model;
using GeoCape.Core.Reports;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Status;
using GeoCape.Silo.Web.Pipeline;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static System.Net.Mime.MediaTypeNames;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace GeoCape.Silo.Web.Api;

internal static class InstanceRoutes
{
    public static void Map(RouteGroupBuilder campaigns)
    {
        var all = campaigns.MapGroup("/{campaign}/instances").Refuses(Status404NotFound);
        all.MapGet("", ListAsync)
            .Named("listInstances", "A campaign with a page of its instances, as submitted unless sorted")
            .WithDescription(InstanceFilters.Description);

        var one = all.MapGroup("/{instance}");
        one.MapGet("", FindAsync).Named("getInstance", "An instance's state and figures");
        one.MapGet("/history", HistoryAsync).Named("getHistory", "Its gain and bound after each stored improvement");
        one.MapGet("/definition", DefinitionAsync)
            .Named("getDefinition", "The instance as a file of the format geocape-instance/1")
            .Produces<JsonObject>();
        MapPlan<JsonObject>(one, "/result", Application.Json, ResultFile.ToJson)
            .Named("getResult", "The best result so far, as a file of the format geocape-result/1");
        MapPlan<string>(one, "/schedule", Text.Csv, ToCsv).Named("getSchedule", "The best schedule so far, as CSV");
        MapPlan<string>(one, "/report", Text.Html, HtmlReport.Render)
            .Named("getReport", "The best plan so far, as a page that needs no other file");
    }

    private static async Task<CampaignReport> ListAsync(
        string campaign, CampaignClient campaigns, CancellationToken cancellation, int offset = 0,
        int limit = ApiLimits.DefaultPage, string search = "", string label = "", string gapAbove = "",
        string sort = "")
    {
        var query = InstanceFilters.Read(search, label, gapAbove, sort, offset, limit);
        var page = await campaigns.QueryAsync(campaign, query, cancellation);
        return new CampaignReport(page.Campaign, page.Instances) { Total = page.Total };
    }

    private static async Task<ArchivedHistory> HistoryAsync(
        string campaign, string instance, CampaignClient campaigns, CancellationToken cancellation) =>
        await campaigns.HistoryAsync(
            campaign, await FindAsync(campaign, instance, campaigns, cancellation), cancellation);

    private static async Task<InstanceStatus> FindAsync(
        string campaign, string instance, CampaignClient campaigns, CancellationToken cancellation) =>
        await campaigns.FindInstanceAsync(campaign, instance, cancellation) ?? throw new HttpProblem(
            Status404NotFound, $"campaign '{campaign}' has no instance named {TerminalText.Quote(instance)}");

    private static async Task<IResult> DefinitionAsync(
        string campaign, string instance, CampaignClient campaigns, CancellationToken cancellation)
    {
        var found = await FindAsync(campaign, instance, campaigns, cancellation);
        var definition = await campaigns.DefinitionAsync(campaign, found, cancellation);
        return Results.Text(InstanceFile.ToJson(definition), Application.Json, Encoding.UTF8);
    }

    private static RouteHandlerBuilder MapPlan<TShape>(
        RouteGroupBuilder one, string path, string type, Func<Instance, SolveResult, string> write)
    {
        return one.MapGet(path, GetAsync).Produces<TShape>(contentType: type).Refuses(Status409Conflict);

        async Task<IResult> GetAsync(
            string campaign, string instance, CampaignClient campaigns, CancellationToken cancellation)
        {
            var status = await campaigns.StatusAsync(campaign, cancellation);
            var found = await FindAsync(campaign, instance, campaigns, cancellation);
            var result = await campaigns.ResultAsync(status, found, cancellation) ?? throw new HttpProblem(
                Status409Conflict,
                TerminalText.Quote(instance) + (found.Error is { } why ? $" failed: {why}" : " has no result yet"));
            var definition = await campaigns.DefinitionAsync(campaign, found, cancellation);
            return Results.Text(write(definition, result), type, Encoding.UTF8);
        }
    }

    private static string ToCsv(Instance instance, SolveResult result)
    {
        using var text = new StringWriter();
        var plan = CheckedPlan.Of(instance, new ResultClaims(result), "the result");
        ScheduleCsv.Write(text, plan.Problem, plan.Schedule);
        return text.ToString();
    }
}
