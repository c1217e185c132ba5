using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Tests.Support;
using GeoCape.Solvers.Strategies;
using GeoCape.Testing;

namespace GeoCape.Grains.Tests.Cluster;

/// <summary>The real strategies, with every instance and result passing through the wire and the store.</summary>
public sealed class ExtensionTests(ScriptedCluster cluster) : ClusterTest(cluster)
{
    [Fact]
    public async Task Durations_modes_setups_and_fixed_observations_are_proved_at_the_exhaustive_optimum()
    {
        Cluster.Script = RoundRunner.Run;
        var instances = Enumerable.Range(0, 40).Select(seed => RandomInstances.Extended(seed)).ToList();

        await SubmitAsync(new CampaignSettings { Options = new() { TimeLimit = TimeSpan.FromHours(1) } }, instances);
        await FinishAsync();

        foreach (var (instance, status) in instances.Zip(await Campaigns.AllInstancesAsync(Name, default)))
        {
            var result = await Campaigns.ResultAsync(await StatusAsync(), status, default);
            Assert.Equal(StopReason.Optimal, result.StopReason);
            Assert.Equal(Exhaustive.Optimum(instance), Exhaustive.GainOf(instance, result.Observations).Value, 1e-6);
        }
    }
}
