using GeoCape.Grains.Events;
using GeoCape.Grains.Waiting;
using GeoCape.Grains.Workers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace GeoCape.Silo.Web.Pipeline;

/// <summary>Liveness does not depend on the store: restarting every silo would not bring it back.</summary>
internal static class Probes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup(Guard.Probes).AllowAnonymous().WithTags("Operations");
        health.MapGet("/live", () => "live\n").WithName("getLiveness").WithSummary("Whether the process answers");
        health.MapMethods("/live", [HttpMethods.Head], () => "live\n").ExcludeFromDescription();
        health.MapMethods("/ready", [HttpMethods.Head], Ready).ExcludeFromDescription();
        health.MapGet("/ready", Ready)
            .WithName("getReadiness")
            .WithSummary("Whether the silo has joined its cluster, reaches its store, and is not stopping")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
    }

    /// <exception cref="HttpProblem">The silo is starting, stopping or cut off.</exception>
    public static void RequireReady(IServiceProvider silo)
    {
        if (silo.GetRequiredService<ISiloStatusOracle>().CurrentStatus != SiloStatus.Active
            || !silo.GetRequiredService<CorePool>().IsOpen)
        {
            throw new HttpProblem(StatusCodes.Status503ServiceUnavailable, "this silo is starting or stopping");
        }

        // By now its peers may have voted it out, and it would not know.
        if (silo.GetRequiredService<SiloHealth>().Contact.Age > Timing.Lease / 2)
        {
            throw new HttpProblem(StatusCodes.Status503ServiceUnavailable, "Redis is out of reach of this silo");
        }
    }

    private static string Ready(HttpContext context)
    {
        RequireReady(context.RequestServices);
        return "ready\n";
    }
}
