using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using GeoCape.EndToEnd.Tests.Operating;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.EndToEnd.Tests.Web;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Metrics;

public sealed class PrometheusTests : IDisposable
{
    private const string Token = "a-long-enough-test-token";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_alert_rules_pass_their_unit_tests()
    {
        var tests = Repository.PathOf("deploy", "grafana", "alerts.test.yml");

        (await workspace.StartProgram(RequiredTool.Find("promtool"), "test", "rules", tests).WaitAsync()).Expect(0);
    }

    [Fact]
    public async Task Solve_serves_metrics_and_no_api()
    {
        var solve = workspace.Start(
            "solve", SolvedFiles.Endless, "--threads", "1", "--strategies", "prices,negotiate", "--time-limit", "1h",
            "--metrics-port", "0");
        await solve.WaitForAsync("/metrics");
        using var http = new ApiClient(Regex.Match(solve.Error, @"metrics at (\S+)").Groups[1].Value);

        await Eventually.TrueAsync("the instance has a gap", async () =>
            Regex.IsMatch(await http.GetStringAsync("/metrics"), "geocape_instance_gap{.*\"mixed-280-06\"} 0\\."));
        Assert.DoesNotContain("directory_cache_size", await http.GetStringAsync("/metrics"), StringComparison.Ordinal);
        await http.GetAsync(ApiClient.Campaigns).RefusedAsync(404, "there is no");
    }

    [Fact]
    public async Task Two_silos_and_a_mission_feed_the_whole_dashboard_and_count_a_moved_instance_once()
    {
        workspace.Environment["GEOCAPE_TOKEN"] = Token;
        var redis = await RedisServer.StartAsync(workspace);

        // While it is alone, the first silo becomes both the holder of the instance and the cluster's reporter.
        var first = await SiloProcess.StartAsync(workspace, redis, 1, "--http", "0");
        using var firstApi = new ApiClient(first.Http, Token);
        await firstApi.SubmitEndlessAsync("long");
        await Eventually.TrueAsync("the instance runs", async () =>
            (await firstApi.GetStringAsync("/metrics")).Contains("geocape_instance_gain{", StringComparison.Ordinal));
        var second = await SiloProcess.StartAsync(workspace, redis, 1, "--http", "0");
        using var secondApi = new ApiClient(second.Http, Token);
        using var mission = new ApiClient(await StartMissionAsync());
        using var prometheus =
            await PrometheusServer.StartAsync(workspace, Token, $"{mission.BaseAddress}", first, second);
        await prometheus.UntilAsync("sum(up) == 3 and sum(geocape_cores) == 2 and sum(geocape_silos) == 2");

        var proofs = await FeedDashboardAsync(prometheus, secondApi);
        await prometheus.UntilAsync($"sum(geocape_proof_seconds_count) == {proofs}");
        await prometheus.UntilAsync($"sum(geocape_first_schedule_seconds_count) == {proofs + 1}");
        await LintAsync(firstApi);
        await LintAsync(secondApi);
        await LintAsync(mission);
        Assert.Empty(await prometheus.QueryAsync("ALERTS{alertstate='firing'}"));

        await first.EndAsync("KILL");

        var survivor = $"instance='{new Uri(second.Http).Authority}'";
        await prometheus.UntilAsync($"geocape_instance_gain{{campaign='long',{survivor}}} > 0");
        await prometheus.UntilAsync("ALERTS{alertname='GeoCapeSiloLost',alertstate='firing'}");
        await prometheus.UntilAsync("sum(geocape_silos) == 1");
        foreach (var total in new[] { "count(geocape_instance_gain", "sum(geocape_campaign_instances" })
        {
            var most = await prometheus.QueryAsync($"max_over_time({total}{{campaign='long'}})[10m:200ms])");
            Assert.Equal(1, Assert.Single(most));
        }
    }

    /// <summary>Every query of the dashboard's panels and variables, as Grafana would send it by default.</summary>
    private static List<string> DashboardQueries()
    {
        var dashboard = JsonNode.Parse(File.ReadAllText(Repository.PathOf("deploy/grafana/dashboards/geocape.json")));
        var ofPanels = dashboard["panels"].AsArray()
            .Where(panel => (string)panel["type"] != "row")
            .SelectMany(panel => panel["targets"].AsArray())
            .Select(target => (string)target["expr"]);
        var ofVariables = dashboard["templating"]["list"].AsArray()
            .Where(variable => (string)variable["type"] == "query")
            .Select(variable => Regex.Replace(
                (string)variable["query"], @"^label_values\((.*), (\w+)\)$", "$1"));
        return [.. ofPanels.Concat(ofVariables).Select(query => Regex.Replace(query, @"\$\w+", ValueOf))];

        static string ValueOf(Match variable) => variable.Value switch
        {
            "$campaign" or "$instance_name" => ".*",
            "$__rate_interval" => "20s",
            "$__range" => "30m",
            var unknown => throw new InvalidDataException($"the dashboard has no variable {unknown}"),
        };
    }

    /// <summary>Rates need work between two scrapes, so this proves instances until every query has data.</summary>
    /// <returns>How many it proved.</returns>
    private static async Task<int> FeedDashboardAsync(PrometheusServer prometheus, ApiClient api)
    {
        var (empty, proofs) = (DashboardQueries(), 0);
        Assert.NotEmpty(empty);
        while (empty.Count > 0)
        {
            Assert.True(proofs < 30, $"no data for:\n{string.Join('\n', empty)}");
            await api.SubmitAsync($"name=short-{++proofs}", ApiClient.Tiny);
            await prometheus.UntilAsync($"geocape_campaign_optimal_instances{{campaign='short-{proofs}'}} == 1");
            var answers = await Task.WhenAll(empty.Select(prometheus.QueryAsync));
            empty = [.. empty.Where((_, index) => !answers[index].Any(double.IsFinite))];
        }

        return proofs;
    }

    /// <returns>The address of its metrics.</returns>
    private async Task<string> StartMissionAsync()
    {
        var folder = new MissionFolder(workspace);
        folder.Deliver("seen.csv", MissionFolder.Cloud(0, 0, (site, _) => site / 10.0));
        var mission = workspace.Start(folder.Line("operate", "--now", MissionFolder.Time(0), "--metrics-port", "0"));
        await mission.WaitForAsync(" added");
        return Regex.Match(mission.Error, @"metrics at (\S+)").Groups[1].Value;
    }

    private async Task LintAsync(ApiClient silo)
    {
        var scrape = workspace.Write("scrape.txt", await silo.GetStringAsync("/metrics"));
        var promtool = RequiredTool.Find("promtool");
        var lint = workspace.StartProgram("sh", "-c", "\"$0\" check metrics < \"$1\"", promtool, scrape);
        (await lint.WaitAsync()).Expect(0);
    }
}
