using GeoCape.Grains.Workers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace GeoCape.Silo.Web.Pipeline;

/// <summary>Neither probe asks the store: restarting or hiding every silo would not bring it back.</summary>
internal static class Probes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup(Guard.Probes).AllowAnonymous().WithTags("Operations");
        health.MapGet("/live", () => "live\n").WithName("getLiveness").WithSummary("Whether the process answers");
        health.MapGet("/ready", Ready)
            .WithName("getReadiness")
            .WithSummary("Whether the silo has joined its cluster, and is not stopping")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
    }

    /// <exception cref="HttpProblem">The silo is starting or stopping.</exception>
    public static void RequireReady(ISiloStatusOracle membership, CorePool cores)
    {
        if (membership.CurrentStatus != SiloStatus.Active || !cores.IsOpen)
        {
            throw new HttpProblem(StatusCodes.Status503ServiceUnavailable, "this silo is starting or stopping");
        }
    }

    private static string Ready(ISiloStatusOracle membership, CorePool cores)
    {
        RequireReady(membership, cores);
        return "ready\n";
    }
}
