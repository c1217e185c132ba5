using GeoCape.Grains.Contracts;
using Orleans.Placement;

namespace GeoCape.Grains.Workers;

/// <summary>Random placement follows its caller's hint.</summary>
[RandomPlacement, GrainType("silo-load")]
internal sealed class SiloLoadGrain(CorePool pool, ILocalSiloDetails silo) : Grain, ISiloLoadGrain
{
    public Task<SiloLoad?> Get()
    {
        if (this.GetPrimaryKeyString() != silo.SiloAddress.ToParsableString())
        {
            DeactivateOnIdle();
            return Task.FromResult<SiloLoad?>(null);
        }

        return Task.FromResult<SiloLoad?>(new(silo.Name, pool.Cores.Count, pool.Busy));
    }
}
