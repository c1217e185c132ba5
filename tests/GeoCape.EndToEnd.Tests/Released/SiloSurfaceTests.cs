using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GeoCape.EndToEnd.Tests.Planning;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.EndToEnd.Tests.Web;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Released;

/// <summary>Clients and dashboards that were written against a release must keep working.</summary>
public sealed class SiloSurfaceTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Every_released_route_metric_and_status_field_is_still_there()
    {
        var silo = await SiloProcess.StartAsync(workspace, null, 1, "--http", "0");
        using var api = new ApiClient(silo.Http);
        await api.SubmitAsync("name=short", ApiClient.Tiny);
        var watched = await workspace.RunLineAsync($"watch short --json --gateway {silo.Gateway}");
        var one = await workspace.RunLineAsync($"status short --json --gateway {silo.Gateway}");
        var all = await workspace.RunLineAsync($"status --json --gateway {silo.Gateway}");
        var (_, update) = await api.FollowAsync("short").FirstAsync();
        await api.SubmitEndlessAsync("long");
        var scrape = "";
        await Eventually.TrueAsync("a running instance has figures", async () =>
            Metrics(scrape = await api.GetStringAsync("/metrics")).Contains("geocape_instance_gap"));

        Surface.AssertKept("metrics.txt", Metrics(scrape));
        Surface.AssertKept("routes.txt", Routes(JsonNode.Parse(await api.GetStringAsync("/openapi.json"))));
        Surface.AssertKept("status.txt", [
            .. watched.Output.Trim().Split('\n').SelectMany(line => Surface.Fields("watch", JsonNode.Parse(line))),
            .. Surface.Fields("status NAME", JsonNode.Parse(one.Output)),
            .. Surface.Fields("status", JsonNode.Parse(all.Output)),
            .. Surface.Fields("event", update),
        ]);
    }

    /// <summary>Each of our own series, and each of its labels.</summary>
    private static IEnumerable<string> Metrics(string scrape) =>
        Regex.Matches(scrape, """(?m)^(geocape_\w+)(?:\{(?:(\w+)="[^"]*",?)*\})?""").SelectMany(series =>
            series.Groups[2].Captures.Select(label => $"{series.Groups[1]} {label}").Append(series.Groups[1].Value));

    /// <summary>Each route with its parameters, answers and body fields, and each field of a schema.</summary>
    private static IEnumerable<string> Routes(JsonNode document)
    {
        var routes =
            from path in document["paths"].AsObject()
            from method in path.Value.AsObject()
            from part in Parts(method.Value).Append("")
            select $"{method.Key.ToUpperInvariant()} {path.Key} {part}".TrimEnd();
        return routes.Concat(document["components"]["schemas"].AsObject()
            .SelectMany(schema => Properties(schema.Value).Select(field => $"schema {schema.Key}.{field}")));

        static IEnumerable<string> Parts(JsonNode operation) =>
        [
            .. operation["parameters"]?.AsArray().Select(parameter => $"parameter {parameter["name"]}") ?? [],
            .. operation["responses"].AsObject().Select(response => $"answer {response.Key}"),
            .. operation["requestBody"]?["content"].AsObject()
                .SelectMany(body => Properties(body.Value["schema"]).Select(field => $"{body.Key} {field}")) ?? [],
        ];

        static IEnumerable<string> Properties(JsonNode schema) =>
            schema?["properties"]?.AsObject().Select(property => property.Key) ?? [];
    }
}
