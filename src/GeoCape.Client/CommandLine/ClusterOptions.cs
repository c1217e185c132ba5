using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using GeoCape.Core;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Storage;

namespace GeoCape.Client.CommandLine;

/// <summary>How a command finds a cluster or a single silo, and proves itself to it.</summary>
internal sealed class ClusterOptions
{
    public const int DefaultGatewayPort = 30000;

    private const string Variable = "GEOCAPE_CLUSTER";

    private readonly Option<string?> cluster = new("--cluster") { HelpName = "redis" };

    private readonly Option<string?> gateway = new("--gateway") { HelpName = "host:port" };

    private readonly Option<string?> certificate =
        File("--tls-cert", "Certificate for mutual TLS with the silos (PEM)");
    private readonly Option<string?> key = File("--tls-key", "Its private key (PEM)");
    private readonly Option<string?> authority =
        File("--tls-ca", "The authority that signs the cluster's certificates (PEM)");
    private readonly Role role;

    public ClusterOptions(Command command, Role role = Role.Client)
    {
        this.role = role;
        cluster.Description = "The cluster's Redis, as host:port[,password=...]"
            + (role == Role.Solve ? "; solve there instead of here" : $" [default: ${Variable}]");
        gateway.Description = "A silo that runs without Redis"
            + (role == Role.Solve ? "; solve there instead of here" : $" [default: 127.0.0.1:{DefaultGatewayPort}]");
        Array.ForEach<Option>(role == Role.Silo ? [cluster] : [cluster, gateway], command.Add);
        Array.ForEach<Option>([certificate, key, authority], command.Add);
    }

    public enum Role
    {
        Client,
        Silo,

        /// <summary>Stays on this machine unless its own command line says otherwise.</summary>
        Solve,
    }

    /// <summary>Whether the command line itself names a cluster or a silo.</summary>
    public bool IsGiven(ParseResult parsed) => parsed.GetValue(cluster) is not null || Gateway(parsed) is not null;

    public RedisCluster? ReadCluster(ParseResult parsed)
    {
        var preset = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } set ? set : null;
        return (IsGiven(parsed) ? parsed.GetValue(cluster) : preset) is { } text ? new RedisCluster(text) : null;
    }

    public MutualTls? ReadTls(ParseResult parsed) =>
        (parsed.GetValue(certificate), parsed.GetValue(key), parsed.GetValue(authority)) switch
        {
            (null, null, null) => null,
            ({ } certificateFile, { } keyFile, { } authorityFile) =>
                new MutualTls(certificateFile, keyFile, authorityFile),
            _ => throw new BadInputException("--tls-cert, --tls-key and --tls-ca go together"),
        };

    public Task<ClusterConnection> ConnectAsync(ParseResult parsed, CancellationToken cancellation) =>
        ClusterConnection.OpenAsync(ReadAddress(parsed), cancellation);

    public ClusterAddress ReadAddress(ParseResult parsed)
    {
        if (parsed.GetValue(cluster) is not null && Gateway(parsed) is not null)
        {
            throw new BadInputException("give either --cluster or --gateway, not both");
        }

        var endpoint =
            Gateway(parsed) is { } text ? Resolve(text) : new IPEndPoint(IPAddress.Loopback, DefaultGatewayPort);
        return new ClusterAddress(ReadCluster(parsed), endpoint, ReadTls(parsed));
    }

    private static Option<string?> File(string name, string description) =>
        new(name) { Description = description, HelpName = "file" };

    private static IPEndPoint Resolve(string text)
    {
        if (!Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out var address) || address.IdnHost.Length == 0
            || text.All(char.IsAsciiDigit))
        {
            throw new BadInputException($"--gateway needs host:port, not '{text}'");
        }

        try
        {
            var found = Dns.GetHostAddresses(address.IdnHost).OrderBy(ip => ip.AddressFamily).First();
            return new IPEndPoint(found, address.Port > 0 ? address.Port : DefaultGatewayPort);
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            throw new BadInputException($"--gateway: cannot find the host '{address.Host}'", failure);
        }
    }

    private string? Gateway(ParseResult parsed) => role == Role.Silo ? null : parsed.GetValue(gateway);
}
