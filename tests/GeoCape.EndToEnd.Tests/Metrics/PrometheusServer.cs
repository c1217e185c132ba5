using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.EndToEnd.Tests.Web;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Metrics;

/// <summary>A real Prometheus on loopback, with the project's alert rules. It ends with its workspace.</summary>
internal sealed class PrometheusServer(string url) : IDisposable
{
    private readonly ApiClient http = new(url);

    public static async Task<PrometheusServer> StartAsync(
        Workspace workspace, string token, string mission, params SiloProcess[] silos)
    {
        var settings = workspace.Write("prometheus.yml", $$"""
            global: { scrape_interval: 1s, evaluation_interval: 1s }
            rule_files: ['{{Repository.PathOf("deploy", "grafana", "alerts.yml")}}']
            scrape_configs:
              - job_name: geocape
                authorization: { credentials: {{token}} }
                static_configs:
                  - targets: [{{string.Join(", ", silos.Select(silo => $"'{new Uri(silo.Http).Authority}'"))}}]
              - job_name: mission
                static_configs:
                  - targets: ['{{new Uri(mission).Authority}}']
            """);
        var process = workspace.StartProgram(
            RequiredTool.Find("prometheus"),
            $"--config.file={settings}",
            $"--storage.tsdb.path={workspace.PathOf("samples")}",
            "--web.listen-address=127.0.0.1:0");
        await process.WaitForAsync("Server is ready to receive web requests");
        await process.WaitForAsync("TLS is disabled");
        return new PrometheusServer(
            $"http://{Regex.Match(process.Error, @"Listening on.*?(127\.0\.0\.1:\d+)").Groups[1]}");
    }

    /// <summary>The value of each series now. A query that Prometheus cannot run fails the test.</summary>
    public async Task<double[]> QueryAsync(string query)
    {
        var answer = await http.GetAsync($"/api/v1/query?query={Uri.EscapeDataString(query)}")
            .ExpectAsync(HttpStatusCode.OK);
        return [.. answer["data"]["result"].AsArray().Select(series =>
            double.TryParse((string)series["value"][1], CultureInfo.InvariantCulture, out var n) ? n : double.NaN)];
    }

    public Task UntilAsync(string query) =>
        Eventually.TrueAsync(query, async () => (await QueryAsync(query)).Length > 0);

    public void Dispose() => http.Dispose();
}
