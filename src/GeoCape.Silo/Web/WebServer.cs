using System.Net;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Metrics;
using GeoCape.Silo.Web.Api;
using GeoCape.Silo.Web.Pipeline;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GeoCape.Silo.Web;

/// <summary>Puts a silo in a web host. ASP.NET Core and OpenTelemetry load only when one of these is called.</summary>
internal static class WebServer
{
    /// <summary>Metrics, probes, the API and the page.</summary>
    /// <exception cref="Core.BadInputException">The port is taken.</exception>
    public static SiloSettings WithHttp(this SiloSettings silo, HttpSettings http) => silo.With(http, hasApi: true);

    /// <summary>Only /metrics, on loopback.</summary>
    /// <exception cref="Core.BadInputException">The port is taken.</exception>
    public static SiloSettings WithMetrics(this SiloSettings silo, int port) =>
        silo.With(new HttpSettings(new IPEndPoint(IPAddress.Loopback, port), null), hasApi: false);

    /// <summary>With the port that was chosen, and no final slash.</summary>
    public static string UrlOf(SiloHost silo) =>
        silo.Services.GetRequiredService<IServer>().Features
            .GetRequiredFeature<IServerAddressesFeature>().Addresses.First();

    private static SiloSettings With(this SiloSettings silo, HttpSettings http, bool hasApi)
    {
        // A silo that joined its cluster and then failed to listen would have to be voted out again.
        Ports.Claim(http.Address.Address, http.Address.Port);
        return silo with { CreateHost = addSilo => Build(addSilo, http, hasApi) };
    }

    private static WebApplication Build(Action<IHostApplicationBuilder> addSilo, HttpSettings http, bool hasApi)
    {
        // An empty builder reads no variable and no settings file, so none can move the server off its address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server =>
        {
            server.AddServerHeader = false;
            server.Limits.MaxRequestBodySize = ApiLimits.OtherBodyBytes;
            server.Listen(http.Address);
        });
        addSilo(builder);
        builder.Services
            .AddRoutingCore()
            .AddSingleton(http)
            .AddSingleton<Problems>()
            .AddSingleton<MetricsEndpoint>()
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)

            // Liveness must answer while the silo is still joining its cluster, and no slow request delay a hand-over.
            .Configure<HostOptions>(host => host.ServicesStartConcurrently = host.ServicesStopConcurrently = true);
        if (hasApi)
        {
            HttpApi.AddServices(builder.Services);
        }

        var app = builder.Build();
        app.Use(app.Services.GetRequiredService<Problems>().InvokeAsync);
        app.UseRouting();
        app.Use(new Guard(http.Token).InvokeAsync);
        MetricsEndpoint.Map(app)
            .Named("getMetrics", "Metrics in Prometheus' text format")
            .WithTags("Operations")
            .Produces<string>(contentType: "text/plain");
        if (hasApi)
        {
            Probes.Map(app);
            HttpApi.Map(app);
            LivePage.Map(app);
        }

        return app;
    }
}
