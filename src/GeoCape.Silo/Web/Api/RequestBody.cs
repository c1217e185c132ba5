using System.Text.Json;
using GeoCape.Core;
using GeoCape.Core.Files;
using GeoCape.Silo.Web.Pipeline;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GeoCape.Silo.Web.Api;

/// <summary>Reads bodies into memory, within a limit. Nothing that a client sends touches the disk unchecked.</summary>
internal static class RequestBody
{
    private static readonly JsonReaderOptions AsPeopleWriteIt =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <exception cref="HttpProblem">The body is too large, or has stalled.</exception>
    /// <exception cref="BadInputException">The URL holds settings, which would be ignored.</exception>
    public static async Task<MemoryStream> ReadAsync(HttpContext context, int mostBytes)
    {
        if (context.Request.Query.Keys.FirstOrDefault() is { } stray)
        {
            throw new BadInputException($"{TerminalText.Quote(stray)} belongs in the body, not in the URL");
        }

        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = mostBytes;
        using var stall = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        try
        {
            var (body, piece) = (new MemoryStream(), new byte[ApiLimits.LeastProgressBytes]);
            for (var count = piece.Length; count == piece.Length;)
            {
                // Kestrel's own least rate is a mean since the start, which a fast first megabyte keeps up for an hour.
                stall.CancelAfter(ApiLimits.LongestStall);
                count = await context.Request.Body.ReadAtLeastAsync(piece, piece.Length, false, stall.Token);
                body.Write(piece, 0, count);
            }

            body.Position = 0;
            return body;
        }
        catch (OperationCanceledException) when (!context.RequestAborted.IsCancellationRequested)
        {
            context.Response.Headers.Connection = "close";
            throw new HttpProblem(
                StatusCodes.Status408RequestTimeout,
                $"the upload has stalled for {ApiLimits.LongestStall.TotalSeconds} s; send it again");
        }
        catch (BadHttpRequestException refusal) when (refusal.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            var limit = mostBytes >= 1 << 20 ? $"{mostBytes >> 20} MiB" : $"{mostBytes >> 10} KiB";
            throw new HttpProblem(refusal.StatusCode, $"the body is larger than the limit of {limit}");
        }
    }

    /// <summary>Hands over each field of a JSON object. Its values last only as long as the call.</summary>
    /// <exception cref="BadInputException">The body is something else.</exception>
    public static void ReadJson(MemoryStream body, Action<string, JsonElement> take)
    {
        try
        {
            var text = InputFile.ToUtf8(body.GetBuffer().AsSpan(0, (int)body.Length), "the body");
            var reader = new Utf8JsonReader(text, AsPeopleWriteIt);
            using var document = JsonDocument.ParseValue(ref reader);
            if (reader.Read() || document.RootElement.ValueKind != JsonValueKind.Object)
            {
                throw new BadInputException("the body must be one JSON object");
            }

            foreach (var field in document.RootElement.EnumerateObject())
            {
                take(field.Name, field.Value);
            }
        }
        catch (JsonException broken)
        {
            var place = $"line {broken.LineNumber + 1}, column {broken.BytePositionInLine + 1}";
            throw new BadInputException($"the body is not valid JSON at {place}", broken);
        }
        catch (InvalidOperationException broken)
        {
            // Strings are decoded only when they are read, and this is how that fails.
            throw new BadInputException("the body holds text that is not valid Unicode", broken);
        }
    }
}
