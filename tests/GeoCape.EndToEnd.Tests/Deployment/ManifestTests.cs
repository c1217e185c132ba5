using System.Net;
using System.Text.RegularExpressions;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Silo.Hosting;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Deployment;

/// <summary>Runs the Kubernetes manifests' own arguments and variables, changing only addresses and ports.</summary>
public sealed class ManifestTests : IDisposable
{
    private const string Token = "a-token-for-this-test-only";

    private readonly Workspace workspace = new();

    private readonly Dictionary<string, string> given = new()
    {
        ["metadata.name"] = "silo-6d5f7c9b8-x2k4q",

        // Linux has more loopback addresses, and on this one no other test can take a port that was found free.
        ["status.podIP"] = OperatingSystem.IsLinux() ? "127.0.0.2" : "127.0.0.1",
        ["GEOCAPE_TOKEN"] = Token,
        ["REDIS_PASSWORD"] = "0123456789abcdef",
    };

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_silo_passes_its_probes_solves_and_stops_gracefully()
    {
        var (redis, pod) = (new ManifestContainer("redis.yaml", given), new ManifestContainer("silo.yaml", given));
        var address = IPAddress.Parse(given["status.podIP"]);
        var ports = pod.Ports.Concat(redis.Ports).ToDictionary(port => port.Value, _ => $"{Ports.Claim(address, 0)}");
        var redisPort = ports[redis.Ports["redis"]];

        StartRedis(redis, "--bind", $"{address}", "--port", redisPort);
        var ping = redis.CommandProbe("readinessProbe");
        await Eventually.TrueAsync("Redis is ready", async () => await workspace
            .StartProgram(RequiredTool.Find(ping[0]), ["-h", $"{address}", "-p", redisPort, .. ping[1..]])
            .WaitAsync() is { ExitCode: 0, Output: "PONG\n" });

        pod.Environment.ToList().ForEach(variable => workspace.Environment[variable.Key] = OnLoopback(variable.Value));
        var silo = workspace.Start([.. pod.Arguments.Select(OnLoopback)]);
        await silo.WaitForAsync($"silo ready: threads {pod.Request("requests.cpu")}, ");
        Assert.DoesNotContain("may not keep its data", silo.Error);

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        foreach (var (port, path) in new[] { "startupProbe", "readinessProbe", "livenessProbe" }.Select(pod.HttpProbe))
        {
            Assert.Equal(HttpStatusCode.OK, await GetAsync(port, path));
        }

        Assert.Equal(HttpStatusCode.Unauthorized, await GetAsync("http", "/metrics"));
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        Assert.Equal(HttpStatusCode.OK, await GetAsync("http", "/metrics"));

        // As with kubectl exec, the pod's variables alone lead a command to the cluster.
        (await workspace.RunAsync("submit", Repository.Benchmark("tiny", "tiny-random-1"), "--name", "day")).Expect(0);
        Assert.Contains("optimal", (await workspace.RunAsync("watch", "day")).Expect(0).Output);

        var scaling = File.ReadAllText(Repository.PathOf("deploy", "k8s", "autoscaling", "scaled-object.yaml"));
        var metric = Assert.Single(Regex.Matches(scaling, @"geocape_\w+")).Value;
        await Eventually.TrueAsync($"the silo reports {metric}, by which it is scaled", async () =>
            Regex.IsMatch(await http.GetStringAsync(Url("http", "/metrics")), $@"(?m)^{metric}\b"));

        silo.Signal("TERM");
        (await silo.WaitAsync()).Expect(0);

        string OnLoopback(string text) => Regex
            .Replace(text, @"(?<=[:=])\d+\b", number => ports.GetValueOrDefault(number.Value, number.Value))
            .Replace("//0.0.0.0:", $"//{address}:", StringComparison.Ordinal)
            .Replace("redis:", $"{address}:", StringComparison.Ordinal);

        string Url(string port, string path) => $"http://{address}:{ports[pod.Ports[port]]}{path}";

        async Task<HttpStatusCode> GetAsync(string port, string path)
        {
            using var response = await http.GetAsync(Url(port, path));
            return response.StatusCode;
        }
    }

    [Fact]
    public async Task Redis_does_not_start_with_an_empty_password()
    {
        given["REDIS_PASSWORD"] = "";
        var ended = await StartRedis(new ManifestContainer("redis.yaml", given), "--port", "0").WaitAsync();
        Assert.Contains("REDIS_PASSWORD is empty", ended.Error);
    }

    private ChildProcess StartRedis(ManifestContainer redis, params string[] listening)
    {
        RequiredTool.Find("redis-server");
        redis.Environment.ToList().ForEach(variable => workspace.Environment[variable.Key] = variable.Value);
        return workspace.StartProgram(redis.Command[0], [.. redis.Command[1..], .. redis.Arguments, .. listening]);
    }
}
