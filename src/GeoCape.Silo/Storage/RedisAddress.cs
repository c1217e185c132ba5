using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using GeoCape.Core;
using StackExchange.Redis;

namespace GeoCape.Silo.Storage;

/// <summary>
/// Reads where Redis is. Whatever is not understood is refused, since it may have asked for TLS. No message quotes the
/// text, as a mistyped one may have its password anywhere.
/// </summary>
internal static partial class RedisAddress
{
    private const int DefaultPort = 6379;

    /// <param name="text">host:port with StackExchange.Redis options after commas, or a redis:// URL.</param>
    /// <exception cref="BadInputException">It is neither.</exception>
    public static ConfigurationOptions Parse(string text)
    {
        try
        {
            var options = Scheme().IsMatch(text) ? ParseUrl(new Uri(text)) : ParseList(text);
            return options.EndPoints.Count > 0 && options.DefaultDatabase is null or >= 0
                && options.EndPoints.OfType<DnsEndPoint>().All(end => Uri.CheckHostName(end.Host) != default)
                    ? options
                    : throw new FormatException();
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or OverflowException)
        {
            throw new BadInputException(
                "the Redis address must read host:port, host:port,password=..., or redis://:password@host:port; "
                + "this one has another form, or an unknown option");
        }
    }

    private static ConfigurationOptions ParseList(string text)
    {
        var options = ConfigurationOptions.Parse(text);

        // The library takes a bare word, such as "ssl", for one more server.
        if (options.EndPoints.Skip(1).Any(end => end is DnsEndPoint { Port: 0 }))
        {
            throw new BadInputException("each option in the Redis address needs a value, as in ssl=true");
        }

        return options.Ssl || !TlsOption().IsMatch(text)
            ? options
            : throw new BadInputException("the Redis address has options for TLS, but not ssl=true");
    }

    private static ConfigurationOptions ParseUrl(Uri url)
    {
        if (url.Scheme is not ("redis" or "rediss"))
        {
            throw new BadInputException("a Redis URL must begin with redis://, or with rediss:// for TLS");
        }

        if (url.Query.Length + url.Fragment.Length > 0)
        {
            throw new BadInputException(
                "a Redis URL takes nothing after ? or #; choose a database as in redis://host:6379/2, "
                + "and TLS with rediss://");
        }

        var credentials = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        return new ConfigurationOptions
        {
            EndPoints = { { url.IdnHost, url.Port >= 0 ? url.Port : DefaultPort } },
            Ssl = url.Scheme == "rediss",
            User = credentials is [{ Length: > 0 } user, _] ? user : null,
            Password = credentials[^1] is { Length: > 0 } password ? password : null,
            DefaultDatabase = url.AbsolutePath.Trim('/') is { Length: > 0 } number
                ? int.Parse(number, CultureInfo.InvariantCulture)
                : null,
        };
    }

    [GeneratedRegex("^[^,=]*://")]
    private static partial Regex Scheme();

    [GeneratedRegex(@",\s*(sslHost|sslProtocols|checkCertificateRevocation)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex TlsOption();
}
