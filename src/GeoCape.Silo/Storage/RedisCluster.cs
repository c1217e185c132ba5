using System.Net;
using System.Net.Sockets;
using GeoCape.Core;
using GeoCape.Grains.Storage;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace GeoCape.Silo.Storage;

/// <summary>
/// The Redis server that holds a cluster's membership, state and reminders. Its password is never shown.
/// </summary>
internal sealed class RedisCluster
{
    /// <summary>The same for every release, so that each sees the silos of the others.</summary>
    private const string MembersKey = "geocape/members/geocape";

    private static readonly (string Setting, string Safe)[] SafeSettings =
        [("appendonly", "yes"), ("appendfsync", "always"), ("maxmemory-policy", "noeviction")];

    private readonly ConfigurationOptions options;

    /// <param name="connection">host:port with StackExchange.Redis options after commas, or a redis:// URL.</param>
    /// <exception cref="BadInputException">It is neither.</exception>
    public RedisCluster(string connection)
    {
        options = RedisAddress.Parse(connection);
        options.ReconnectRetryPolicy = new LinearRetry(500);
        options.ConnectRetry = 1;
        options.BeforeSocketConnect = (_, _, socket) => GiveUpSooner(socket);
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
        catch (Exception failure) when (failure is RedisException or RedisCommandException or TimeoutException)
        {
            connection?.Dispose();
            throw new StorageException(await RedisDiagnosis.ExplainAsync(failure, options, ToString()));
        }
    }

    /// <summary>Makes sure that the server answers, and lets a silo run its scripts.</summary>
    /// <returns>The reasons why it might lose data.</returns>
    /// <exception cref="StorageException">It is out of reach or full, or refuses the password.</exception>
    public async Task<List<string>> InspectAsync()
    {
        await using var connection = await ConnectAsync();
        try
        {
            await connection.GetDatabase().ExecuteAsync(
                "EVAL", "redis.call('HGET', KEYS[1], 'etag') return 0", 1, "geocape/absent");
        }
        catch (Exception failure) when (failure is RedisException or RedisCommandException or TimeoutException)
        {
            throw new StorageException(await RedisDiagnosis.ExplainAsync(failure, options, ToString()));
        }

        return await FindRisksAsync(connection.GetDatabase());
    }

    public void Configure(ISiloBuilder silo)
    {
        silo.UseRedisClustering(Configure);
        silo.UseRedisReminderService(reminders => reminders.ConfigurationOptions = Patient());
        silo.AddRedisGrainStorageAsDefault(storage =>
        {
            storage.ConfigurationOptions = Patient();
            storage.DeleteStateOnClear = true;
            storage.GrainStorageSerializer = RawJson.Serializer;
            storage.GetStorageKey = (_, id) => $"geocape/state/{id}";
        });
    }

    public void Configure(IClientBuilder client) => client.UseRedisClustering(Configure);

    /// <summary>Once running, a connection outlives any outage of the server.</summary>
    public ConfigurationOptions Patient()
    {
        var patient = options.Clone();
        (patient.AbortOnConnectFail, patient.IncludeDetailInExceptions) = (false, false);
        return patient;
    }

    /// <summary>
    /// After a cut, TCP would try the old connection at ever longer intervals, long after the network has healed.
    /// </summary>
    private static void GiveUpSooner(Socket socket)
    {
        const int TcpUserTimeout = 18, Milliseconds = 5000;
        if (OperatingSystem.IsLinux() && socket.ProtocolType == ProtocolType.Tcp)
        {
            socket.SetRawSocketOption((int)ProtocolType.Tcp, TcpUserTimeout, BitConverter.GetBytes(Milliseconds));
        }
    }

    /// <summary>The advised access list forbids CONFIG. INFO then shows all but appendfsync.</summary>
    private static async Task<List<string>> FindRisksAsync(IDatabase redis)
    {
        var risks = new List<string>();
        var info = (string?)await TryAsync("INFO");
        foreach (var (setting, safe) in SafeSettings)
        {
            var value = (string[]?)await TryAsync("CONFIG", "GET", setting) is [_, var configured] ? configured
                : setting == "appendonly" ? Field("aof_enabled") switch { "1" => "yes", "0" => "no", _ => null }
                : Field(setting.Replace('-', '_'));
            if (value is not null && value != safe)
            {
                risks.Add($"{setting} is '{value}', not '{safe}'");
            }
            else if (value is null && setting == "appendonly")
            {
                risks.Add("it shows no settings; make sure of appendonly yes, appendfsync always and no eviction");
            }
        }

        return risks;

        string? Field(string name) => info?.Split('\n', StringSplitOptions.TrimEntries)
            .FirstOrDefault(line => line.StartsWith($"{name}:", StringComparison.Ordinal))?[(name.Length + 1)..];

        async Task<RedisResult?> TryAsync(string command, params object[] arguments)
        {
            try
            {
                return await redis.ExecuteAsync(command, arguments);
            }
            catch (Exception refusal) when (refusal is RedisException or RedisCommandException or TimeoutException)
            {
                return null;
            }
        }
    }

    private void Configure(RedisClusteringOptions clustering) =>
        (clustering.ConfigurationOptions, clustering.CreateRedisKey) = (Patient(), _ => MembersKey);
}
