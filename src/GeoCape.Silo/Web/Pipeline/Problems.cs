using GeoCape.Core;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Logging;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace GeoCape.Silo.Web.Pipeline;

/// <summary>A request that is turned down with this status.</summary>
internal sealed class HttpProblem(int status, string message) : Exception(message)
{
    public int Status => status;
}

/// <summary>Turns every failure into problem details (RFC 9457), whatever the client says that it accepts.</summary>
internal sealed partial class Problems(ILogger<Problems> log)
{
    private const string RetrySeconds = "10";
    private const string TooManyRequests = "https://tools.ietf.org/html/rfc6585#section-4";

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
                await WriteAsync(
                    context, Details(response.StatusCode, $"there is no {route}; /openapi.json lists the routes"));
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to tell.
        }
        catch (Exception failure) when (!response.HasStarted)
        {
            await WriteAsync(context, Describe(request, failure));
        }
    }

    /// <summary>Also logs a failure that is nobody's but the silo's.</summary>
    public ProblemDetails Describe(HttpRequest request, Exception failure)
    {
        if (failure.GetBaseException() is OutOfMemoryException)
        {
            RanOutOfMemory(request.Method, request.Path);
            return Details(
                Status503ServiceUnavailable,
                "this silo has too little memory free for the request; send fewer instances at once, or try later");
        }

        var status = failure switch
        {
            HttpProblem problem => problem.Status,
            BadHttpRequestException bad => bad.StatusCode,
            BadInputException => Status400BadRequest,
            CampaignException { IsTooLarge: true } => Status413PayloadTooLarge,
            CampaignException campaign => campaign.IsUnknown ? Status404NotFound : Status409Conflict,
            StorageException or IOException or OperationCanceledException => Status503ServiceUnavailable,
            _ => Status500InternalServerError,
        };
        if (status == Status500InternalServerError)
        {
            Failed(request.Method, request.Path, failure);
            return Details(status, "an internal fault; the silo's log names it");
        }

        return Details(status, failure is OperationCanceledException ? "this silo is stopping" : failure.Message);
    }

    private static ProblemDetails Details(int status, string detail)
    {
        var problem = TypedResults.Problem(detail, statusCode: status).ProblemDetails;

        // ASP.NET Core knows only the statuses of RFC 9110.
        problem.Type ??= status == Status429TooManyRequests ? TooManyRequests : "about:blank";
        return problem;
    }

    private static Task WriteAsync(HttpContext context, ProblemDetails problem)
    {
        if (problem.Status is Status429TooManyRequests or Status503ServiceUnavailable)
        {
            context.Response.Headers.RetryAfter = RetrySeconds;
        }

        return Results.Problem(problem).ExecuteAsync(context);
    }

    [LoggerMessage(LogLevel.Warning, "{Method} {Path} is refused: this silo has too little memory free")]
    private partial void RanOutOfMemory(string method, PathString path);

    [LoggerMessage(LogLevel.Error, "{Method} {Path} failed")]
    private partial void Failed(string method, PathString path, Exception failure);
}
