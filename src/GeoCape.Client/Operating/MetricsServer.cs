using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GeoCape.Client.Operating;

/// <summary>Serves a mission's metrics on loopback.</summary>
internal static class MetricsServer
{
    /// <returns>Disposing it ends the server.</returns>
    /// <exception cref="IOException">The port is taken.</exception>
    public static async Task<IAsyncDisposable> StartAsync(int port, Func<string> text, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(IPAddress.Loopback, port));
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        var server = builder.Build();
        server.Run(context =>
        {
            var isKnown = context.Request.Path == "/metrics";
            context.Response.StatusCode = isKnown ? StatusCodes.Status200OK : StatusCodes.Status404NotFound;
            context.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
            return context.Response.WriteAsync(isKnown ? text() : "there is only /metrics\n");
        });
        await server.StartAsync(cancellation);
        Console.Error.WriteLine($"metrics at {server.Urls.First()}/metrics");
        return server;
    }

    /// <summary>Leaves Ctrl-C to the command.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
