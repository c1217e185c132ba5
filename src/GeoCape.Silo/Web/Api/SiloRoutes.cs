using GeoCape.Grains.Contracts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Orleans.Runtime.Placement;

namespace GeoCape.Silo.Web.Api;

/// <summary>An active silo. Its name and cores are null where it does not answer.</summary>
internal sealed record SiloEntry(string Address, string? Name, int? Cores, int? BusyCores);

internal sealed record SiloList(IReadOnlyList<SiloEntry> Silos);

internal static class SiloRoutes
{
    public static void Map(RouteGroupBuilder silos) =>
        silos.MapGet("", ListAsync).Named("listSilos", "The active silos, with their cores and how many are at work");

    private static async Task<SiloList> ListAsync(IGrainFactory grains, ISiloStatusOracle membership)
    {
        var active = membership.GetApproximateSiloStatuses(onlyActive: true).Keys.Order();
        return new SiloList(await Task.WhenAll(active.Select(async silo =>
        {
            var load = await AskAsync(grains, silo);
            return new SiloEntry($"{silo.Endpoint}", load?.Name, load?.Cores, load?.BusyCores);
        })));
    }

    private static async Task<SiloLoad?> AskAsync(IGrainFactory grains, SiloAddress silo)
    {
        try
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
            return await grains.GetGrain<ISiloLoadGrain>(silo.ToParsableString()).Get();
        }
        catch (Exception silence) when (silence is OrleansException or TimeoutException)
        {
            return null;
        }
    }
}
