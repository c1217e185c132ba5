using System.Net;
using GeoCape.Core;

namespace GeoCape.Silo.Web.Pipeline;

/// <summary>Where a silo serves HTTP, and to whom. It uses nothing of ASP.NET Core, so reading it loads none.</summary>
/// <param name="Address">Port 0 is any free one.</param>
/// <param name="Token">The bearer token; null for none, which is allowed only on loopback.</param>
internal sealed record HttpSettings(IPEndPoint Address, string? Token)
{
    public const string TokenVariable = "GEOCAPE_TOKEN";
    public const int ShortestGoodToken = 16;
    public const int DefaultMostQueued = 100_000;

    /// <summary>The most instances that may wait for a core once a request is accepted.</summary>
    public int MostQueued { get; init; } = DefaultMostQueued;

    public bool IsLocal => IPAddress.IsLoopback(Address.Address);

    /// <param name="url">http://host:port, host:port, or a port on loopback.</param>
    /// <param name="token">As it stands in its variable.</param>
    /// <exception cref="BadInputException">Either is malformed, or the address needs a token and has none.</exception>
    public static HttpSettings Read(string url, string? token)
    {
        // A secret that comes from a file often ends in a line break.
        var settings = new HttpSettings(ReadAddress(url), string.IsNullOrWhiteSpace(token) ? null : token.Trim());
        if (settings.Token?.All(character => character is >= ' ' and <= '~') == false)
        {
            throw new BadInputException($"{TokenVariable} must be printable ASCII, as it travels in an HTTP header");
        }

        return settings.IsLocal || settings.Token is not null ? settings : throw new BadInputException(
            $"--http {url} listens beyond loopback, which needs a bearer token; set {TokenVariable} to a long secret");
    }

    /// <summary>The address alone, so that the token cannot end up in a log.</summary>
    public override string ToString() => $"http://{Address}";

    private static IPEndPoint ReadAddress(string text)
    {
        var url = text.Length > 0 && text.All(char.IsAsciiDigit) ? $"http://127.0.0.1:{text}"
            : text.Contains("://", StringComparison.Ordinal) ? text
            : $"http://{text}";
        url = url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(url, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" })
        {
            throw new BadInputException(
                $"--http needs a URL such as http://127.0.0.1:8080, not {TerminalText.Quote(text)}");
        }

        if (uri.Scheme == Uri.UriSchemeHttps)
        {
            throw new BadInputException("--http serves plain HTTP only; for HTTPS, put a proxy before it");
        }

        // A name may stand for any address, so it could not be told whether it stays on this machine.
        return uri.Host == "localhost" ? new IPEndPoint(IPAddress.Loopback, uri.Port)
            : IPAddress.TryParse(uri.IdnHost, out var address) ? new IPEndPoint(address, uri.Port)
            : throw new BadInputException($"--http needs an IP address, localhost or * as its host, not '{uri.Host}'");
    }
}
