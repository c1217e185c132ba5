using System.Net;
using System.Security.Cryptography;
using System.Text;
using GeoCape.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace GeoCape.Silo.Web.Pipeline;

/// <summary>
/// With a token, admits whoever shows it. Without one the server is on loopback, where the danger is a foreign page in
/// the user's own browser: that gives itself away by its Origin or, after rebinding its name, by its Host.
/// </summary>
internal sealed class Guard(string? token)
{
    public const string Probes = "/health";

    private const string Scheme = "Bearer ";

    private readonly byte[]? expected = token is null ? null : Digest(token);

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (expected is null)
        {
            CheckLocal(context.Request);
        }
        else if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null)
        {
            CheckToken(context);
        }

        return next(context);
    }

    private static void CheckLocal(HttpRequest request)
    {
        var host = request.Host.Host;
        var isLocal = host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
        if (!isLocal && !request.Path.StartsWithSegments(Probes, StringComparison.Ordinal))
        {
            throw new HttpProblem(
                StatusCodes.Status403Forbidden,
                $"without a token this server answers only to localhost, not to the host {TerminalText.Quote(host)}");
        }

        if (request.Headers.Origin is [_, ..] origin
            && !string.Equals(origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase))
        {
            throw new HttpProblem(
                StatusCodes.Status403Forbidden,
                $"without a token this server answers only to its own page, not to {TerminalText.Quote($"{origin}")}");
        }
    }

    /// <summary>Digests have one length, so comparing them tells nothing of the token's.</summary>
    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private void CheckToken(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        var isShown = header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase);
        if (!isShown || !CryptographicOperations.FixedTimeEquals(Digest(header[Scheme.Length..].Trim()), expected))
        {
            context.Response.Headers.WWWAuthenticate = isShown ? "Bearer error=\"invalid_token\"" : "Bearer";
            throw new HttpProblem(
                StatusCodes.Status401Unauthorized,
                isShown ? "the token is wrong" : "send this silo's token in the header 'Authorization: Bearer TOKEN'");
        }
    }
}
