using System.Net;
using GeoCape.Core;
using GeoCape.Grains.Storage;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;

namespace GeoCape.Silo.Storage;

/// <summary>
/// The Redis server that holds a cluster's membership, state and reminders. Its password is never shown.
/// </summary>
internal sealed class RedisCluster
{
    private static readonly (string Setting, string Safe)[] SafeSettings =
        [("appendonly", "yes"), ("appendfsync", "always"), ("maxmemory-policy", "noeviction")];

    private readonly ConfigurationOptions options;

    /// <param name="connection">host:port with StackExchange.Redis options after commas, or a redis:// URL.</param>
    /// <exception cref="BadInputException">It is neither.</exception>
    public RedisCluster(string connection)
    {
        try
        {
            options = connection.Contains("://", StringComparison.Ordinal)
                && connection.StartsWith("redis", StringComparison.Ordinal)
                    ? ParseUrl(new Uri(connection))
                    : ConfigurationOptions.Parse(connection);
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or OverflowException)
        {
            options = new();
        }

        // The text is not quoted, since a mistyped one may have its password anywhere.
        if (options.EndPoints.Count == 0
            || options.EndPoints.OfType<DnsEndPoint>()
                .Any(end => Uri.CheckHostName(end.Host) == UriHostNameType.Unknown))
        {
            throw new BadInputException(
                "the Redis address must read host:port, host:port,password=..., or redis://:password@host:port");
        }

        options.ReconnectRetryPolicy = new LinearRetry(500);
        options.ConnectRetry = 1;
    }

    public int Database => options.DefaultDatabase ?? 0;

    /// <summary>
    /// Where it is, without the credentials: only the first address, as a comma may lie within a password.
    /// </summary>
    public override string ToString() => options.EndPoints[0] switch
    {
        DnsEndPoint { Port: 0 } named => named.Host,
        DnsEndPoint named => $"{named.Host}:{named.Port}",
        var other => $"{other}",
    };

    /// <summary>A connection for brief use, to a server that is known to answer.</summary>
    /// <exception cref="StorageException">It is out of reach or full, or refuses the password.</exception>
    public async Task<ConnectionMultiplexer> ConnectAsync()
    {
        var probe = options.Clone();
        (probe.AllowAdmin, probe.AbortOnConnectFail) = (true, true);
        ConnectionMultiplexer? connection = null;
        try
        {
            connection = await ConnectionMultiplexer.ConnectAsync(probe);

            // Even a client writes when it joins. This changes nothing, but is refused like any other write.
            await connection.GetDatabase().ExecuteAsync("SET", "geocape/absent", "", "XX");
            return connection;
        }
        catch (Exception failure) when (failure is RedisException or TimeoutException)
        {
            connection?.Dispose();
            throw new StorageException(Explain(failure));
        }
    }

    /// <summary>Makes sure that the server answers.</summary>
    /// <returns>The reasons why it might lose data.</returns>
    /// <exception cref="StorageException">It is out of reach or full, or refuses the password.</exception>
    public async Task<List<string>> InspectAsync()
    {
        await using var connection = await ConnectAsync();
        return await FindRisksAsync(connection.GetDatabase());
    }

    public void Configure(ISiloBuilder silo)
    {
        silo.UseRedisClustering(clustering => clustering.ConfigurationOptions = Patient());
        silo.UseRedisReminderService(reminders => reminders.ConfigurationOptions = Patient());
        silo.AddRedisGrainStorageAsDefault(storage =>
        {
            storage.ConfigurationOptions = Patient();
            storage.DeleteStateOnClear = true;
            storage.GrainStorageSerializer = RawJson.Serializer;
            storage.GetStorageKey = (_, id) => $"geocape/state/{id}";
        });
    }

    public void Configure(IClientBuilder client) =>
        client.UseRedisClustering(clustering => clustering.ConfigurationOptions = Patient());

    /// <summary>Once running, a connection outlives any outage of the server.</summary>
    public ConfigurationOptions Patient()
    {
        var patient = options.Clone();
        (patient.AbortOnConnectFail, patient.IncludeDetailInExceptions) = (false, false);
        return patient;
    }

    private static ConfigurationOptions ParseUrl(Uri url)
    {
        var credentials = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        return new ConfigurationOptions
        {
            EndPoints = { { url.IdnHost, url.Port > 0 ? url.Port : 6379 } },
            Ssl = url.Scheme == "rediss",
            User = credentials is [{ Length: > 0 } user, _] ? user : null,
            Password = credentials[^1] is { Length: > 0 } password ? password : null,
            DefaultDatabase = url.AbsolutePath.Trim('/') is { Length: > 0 } number ? int.Parse(number, null) : null,
        };
    }

    private static async Task<List<string>> FindRisksAsync(IDatabase redis)
    {
        try
        {
            var risks = new List<string>();
            foreach (var (setting, safe) in SafeSettings)
            {
                if ((string[]?)await redis.ExecuteAsync("CONFIG", "GET", setting) is [_, var value] && value != safe)
                {
                    risks.Add($"{setting} is '{value}', not '{safe}'");
                }
            }

            return risks;
        }
        catch (Exception refusal) when (refusal is RedisException or RedisCommandException or TimeoutException)
        {
            return ["it does not show its settings; make sure of appendonly yes, appendfsync always and no eviction"];
        }
    }

    private string Explain(Exception failure)
    {
        if (failure is RedisServerException refusal && StorageException.RedisCause(refusal) is { } cause)
        {
            return $"cannot write to {this}: {cause}; what is stored is intact, and can be read with --gateway";
        }

        var isRefused = failure is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure }
            || failure.ToString().Contains("NOAUTH", StringComparison.Ordinal)
            || failure.ToString().Contains("WRONGPASS", StringComparison.Ordinal);
        return isRefused
            ? $"Redis at {this} refuses the password, or wants one"
            : $"cannot reach Redis at {this}; check the address, and that the server runs";
    }
}
