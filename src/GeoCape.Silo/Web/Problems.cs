using GeoCape.Core;
using GeoCape.Grains.Campaigns;
using GeoCape.Grains.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace GeoCape.Silo.Web;

/// <summary>A request that is turned down with this status.</summary>
internal sealed class HttpProblem(int status, string message) : Exception(message)
{
    public int Status => status;
}

/// <summary>Turns every failure into problem details (RFC 9457), whatever the client says that it accepts.</summary>
internal sealed partial class Problems(ILogger<Problems> log)
{
    private const string RetrySeconds = "10";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        try
        {
            await next(context);
            if (response is { HasStarted: false, StatusCode: Status404NotFound or Status405MethodNotAllowed })
            {
                var route = TerminalText.Quote($"{request.Method} {request.Path}");
                await WriteAsync(context, response.StatusCode, $"there is no {route}; /openapi.json lists the routes");
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to tell.
        }
        catch (Exception failure) when (!response.HasStarted)
        {
            var (status, detail) = Describe(failure);
            if (status == Status500InternalServerError)
            {
                Failed(request.Method, request.Path, failure);
            }

            await WriteAsync(context, status, detail);
        }
    }

    public static (int Status, string Detail) Describe(Exception failure) => failure switch
    {
        HttpProblem problem => (problem.Status, failure.Message),
        BadHttpRequestException bad => (bad.StatusCode, failure.Message),
        BadInputException => (Status400BadRequest, failure.Message),
        CampaignException campaign => (campaign.IsUnknown ? Status404NotFound : Status409Conflict, failure.Message),
        StorageException or IOException => (Status503ServiceUnavailable, failure.Message),
        _ => (Status500InternalServerError, "an internal fault; the silo's log names it"),
    };

    private static Task WriteAsync(HttpContext context, int status, string detail)
    {
        if (status is Status429TooManyRequests or Status503ServiceUnavailable)
        {
            context.Response.Headers.RetryAfter = RetrySeconds;
        }

        return Results.Problem(detail, statusCode: status).ExecuteAsync(context);
    }

    [LoggerMessage(LogLevel.Error, "{Method} {Path} failed")]
    private partial void Failed(string method, PathString path, Exception failure);
}
