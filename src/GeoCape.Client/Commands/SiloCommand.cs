using System.CommandLine;
using System.Net;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Storage;
using GeoCape.Silo.Web;
using GeoCape.Silo.Web.Pipeline;
using Microsoft.Extensions.DependencyInjection;

namespace GeoCape.Client.Commands;

internal sealed class SiloCommand
{
    private const int DefaultSiloPort = 11111;

    private readonly Command command =
        new("silo", "Run a node that solves campaigns: in a cluster, or durable on its own.");

    private readonly ClusterOptions cluster;

    private readonly Option<string?> state =
        Text("--state", "dir", "Folder for the state of a silo without Redis [default: geocape-state]");

    private readonly Option<int?> threads =
        Options.Integer("--threads", "Solver threads [default: all cores]", 0, 4096);

    private readonly Option<string?> listen = Text("--listen", "ip", "Address to listen on [default: 127.0.0.1]");

    private readonly Option<string?> advertise =
        Text("--advertise", "ip", "Address at which others reach this silo [default: the one it listens on]");

    private readonly Option<int?> siloPort = Options.Integer(
        "--silo-port", $"Port for other silos; 0 for any [default: any on loopback, else {DefaultSiloPort}]", 0, 65535);

    private readonly Option<int?> gatewayPort = Options.Integer(
        "--gateway-port",
        "Port for clients; 0 for any "
        + $"[default: any in a cluster on loopback, else {ClusterOptions.DefaultGatewayPort}]",
        0,
        65535);

    private readonly Option<string?> http = Text(
        "--http",
        "url",
        "Serve the live page, the API and /metrics, as on http://127.0.0.1:8080; "
        + $"beyond loopback it needs a token in ${HttpSettings.TokenVariable}");

    private readonly Option<int?> maxQueue = Options.Integer(
        "--max-queue",
        $"Waiting instances beyond which the API takes no more [default: {HttpSettings.DefaultMostQueued}]",
        1);

    private readonly Option<string?> name = Text("--name", "name", "This silo's name [default: the machine's]");
    private readonly Option<bool> verbose = new("--verbose") { Description = "Also show Orleans' own log" };

    private SiloCommand()
    {
        Array.ForEach<Option>(
            [threads, state, http, maxQueue, listen, advertise, siloPort, gatewayPort, name, verbose], command.Add);
        cluster = new ClusterOptions(command, ClusterOptions.Role.Silo);
        command.SetAction(RunAsync);
    }

    public static Command Create() => new SiloCommand().command;

    private static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    private static IPAddress? Address(ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) is not { } text ? null
        : IPAddress.TryParse(text, out var address) && !text.All(char.IsAsciiDigit) ? address
        : throw new BadInputException($"{option.Name} needs an IP address, not '{text}'");

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        using var log = new SiloLog(parsed.GetValue(verbose));
        var (settings, web) = (ReadSettings(parsed) with { Log = log }, ReadHttp(parsed));
        settings = web is null ? settings : settings.WithHttp(web);
        foreach (var risk in settings.Cluster is { } redis ? await redis.InspectAsync().WaitAsync(stopping) : [])
        {
            log.Write($"warning: Redis may not keep its data: {risk}");
        }

        if (settings.Cluster is not null && parsed.GetValue(state) is not null)
        {
            log.Write("warning: --state is not used, as a cluster keeps its state in Redis");
        }

        if (!IPAddress.IsLoopback(settings.Listen) && settings.Tls is null)
        {
            log.Write("warning: without TLS, whoever reaches this silo's ports controls its campaigns");
        }

        if (web is { IsLocal: false, Token.Length: < HttpSettings.ShortestGoodToken })
        {
            log.Write($"warning: a token of under {HttpSettings.ShortestGoodToken} characters can be guessed");
        }

        using var claim = settings.Cluster is null ? new StateFolder(parsed.GetValue(state) ?? "geocape-state") : null;
        var silo = await SiloHost.StartAsync(settings with { State = claim }, stopping);
        var counters = silo.Services.GetRequiredService<SiloCounters>();
        await using (silo)
        {
            silo.StartCores();
            var store = claim is null ? $"Redis at {settings.Cluster}" : claim.Database;
            log.Write(
                $"silo ready: threads {settings.Cores.Threads}, "
                + $"gateway {new IPEndPoint(settings.Advertise, silo.Settings.GatewayPort!.Value)}, state in {store}"
                + $", release {ProductVersion.Text}" + (web is null ? "" : $", http {WebServer.UrlOf(silo)}"));
            await Task.Delay(Timeout.Infinite, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            log.Write("stopping: storing and handing over the work");
        }

        if (!silo.HasHandedOver)
        {
            log.Write("error: stopping without a hand-over, for want of Redis or of a peer; what is stored is intact");
        }

        log.Write($"stopped after {counters}");
        return silo.HasHandedOver ? ExitCode.Done : ExitCode.Failed;
    }

    private HttpSettings? ReadHttp(ParseResult parsed)
    {
        if (parsed.GetValue(http) is not { } url)
        {
            return parsed.GetValue(maxQueue) is null ? null : throw new BadInputException("--max-queue needs --http");
        }

        var web = HttpSettings.Read(url, Environment.GetEnvironmentVariable(HttpSettings.TokenVariable));
        return web with { MostQueued = parsed.GetValue(maxQueue) ?? web.MostQueued };
    }

    private SiloSettings ReadSettings(ParseResult parsed)
    {
        var listening = Address(parsed, listen) ?? IPAddress.Loopback;
        var (advertised, isLocal) = (Address(parsed, advertise) ?? listening, IPAddress.IsLoopback(listening));
        if (advertised.Equals(IPAddress.Any) || advertised.Equals(IPAddress.IPv6Any))
        {
            throw new BadInputException(
                $"--listen {listening} needs --advertise, with the address at which others reach this silo");
        }

        if (isLocal && !IPAddress.IsLoopback(advertised))
        {
            throw new BadInputException(
                $"--advertise {advertised} needs --listen too, as a silo stays on loopback unless told");
        }

        var redis = cluster.ReadCluster(parsed);
        return new SiloSettings(new CoreSettings(parsed.GetValue(threads) ?? Environment.ProcessorCount))
        {
            Cluster = redis,
            Listen = listening,
            Advertise = advertised,
            SiloPort = parsed.GetValue(siloPort) ?? (isLocal ? 0 : DefaultSiloPort),
            GatewayPort = parsed.GetValue(gatewayPort)
                ?? (isLocal && redis is not null ? 0 : ClusterOptions.DefaultGatewayPort),
            Name = parsed.GetValue(name),
            Tls = cluster.ReadTls(parsed),
        };
    }
}
