using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using GeoCape.Grains.Storage;
using StackExchange.Redis;

namespace GeoCape.Silo.Storage;

/// <summary>Finds why Redis cannot be used. Its library words a failure of the network and one of TLS alike.</summary>
internal static class RedisDiagnosis
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public static async Task<string> ExplainAsync(Exception failure, ConfigurationOptions options, string place)
    {
        bool Says(string sign) => failure.ToString().Contains(sign, StringComparison.Ordinal);
        return Says("NOAUTH") || Says("WRONGPASS") ? $"Redis at {place} refuses the password, or wants one"
            : Says("NOPERM") || Says("ERR ACL") || Says("can't run this command") || failure is RedisCommandException
                ? $"Redis at {place} does not allow this user all that geocape needs; "
                    + "give it ~geocape/* &geocape/* +@all -@admin"
            : Says("DB index is out of range") || Says("database does not exist")
                ? $"Redis at {place} has no database {options.DefaultDatabase}"
            : failure is RedisServerException refusal && StorageException.RedisCause(refusal) is { } cause
                ? $"cannot write to {place}: {cause}; what is stored is intact, and can be read with --gateway"
            : failure is RedisServerException ? $"Redis at {place} refuses a command: {failure.Message}"
            : await TryLinkAsync(options, place);
    }

    private static async Task<string> TryLinkAsync(ConfigurationOptions options, string place)
    {
        var (host, port) = options.EndPoints[0] switch
        {
            DnsEndPoint named => (named.Host, named.Port),
            IPEndPoint numbered => ($"{numbered.Address}", numbered.Port),
            _ => ("", 0),
        };
        using var patience = new CancellationTokenSource(Patience);
        using var link = new TcpClient();
        try
        {
            await link.ConnectAsync(host, port > 0 ? port : options.Ssl ? 6380 : 6379, patience.Token);
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException or ArgumentException)
        {
            return $"cannot reach Redis at {place}; check the address, and that the server runs";
        }

        if (!options.Ssl)
        {
            return $"{place} takes connections, but does not answer as Redis; it may want TLS (rediss://), or be stuck";
        }

        try
        {
            await using var tls = new SslStream(link.GetStream());
            await tls.AuthenticateAsClientAsync(new() { TargetHost = options.SslHost ?? host }, patience.Token);
            return $"Redis at {place} accepts TLS, but then does not answer; it may want a client certificate";
        }
        catch (AuthenticationException refusal)
        {
            return $"TLS with Redis at {place} failed: {refusal.Message.TrimEnd('.')}; "
                + "name a private authority in SSL_CERT_FILE";
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            return $"Redis at {place} does not speak TLS on that port";
        }
    }
}
