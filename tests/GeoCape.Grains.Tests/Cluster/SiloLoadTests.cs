using GeoCape.Grains.Contracts;
using GeoCape.Grains.Tests.Support;
using Orleans.Runtime.Placement;

namespace GeoCape.Grains.Tests.Cluster;

public sealed class SiloLoadTests(ScriptedCluster cluster) : ClusterTest(cluster)
{
    [Fact]
    public async Task Each_silo_answers_for_itself_and_for_no_other()
    {
        foreach (var silo in Cluster.Orleans.Silos)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo.SiloAddress);

            Assert.Equal(new SiloLoad(silo.Name, 1, 0), await AskAsync(silo.SiloAddress.ToParsableString()));
            Assert.Null(await AskAsync($"not {silo.Name}"));
        }
    }

    private Task<SiloLoad> AskAsync(string key) => Cluster.Orleans.Client.GetGrain<ISiloLoadGrain>(key).Get();
}
