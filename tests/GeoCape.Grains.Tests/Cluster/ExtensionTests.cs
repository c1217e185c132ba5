using GeoCape.Core.Checking;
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

    [Fact]
    public async Task Missions_are_certified_at_the_exhaustive_optimum_also_below_zero()
    {
        Cluster.Script = RoundRunner.Run;
        var missions = Enumerable.Range(0, 45).Select(seed => RandomMissions.Of(seed)).ToList();

        var options = new SolveOptions { TimeLimit = TimeSpan.FromHours(1), Certify = true };
        await SubmitAsync(new CampaignSettings { Options = options }, missions);
        await FinishAsync();

        var statuses = await Campaigns.AllInstancesAsync(Name, default);
        Assert.Contains(statuses, status => status.Gain < 0);
        foreach (var (mission, status) in missions.Zip(statuses))
        {
            var result = await Campaigns.ResultAsync(await StatusAsync(), status, default);
            var check = ResultChecker.Check(mission, result);
            Assert.Empty(check.Faults);
            Assert.True(check.IsCertifiedOptimal && status.Label == InstanceLabel.Certified, mission.Name);
            Assert.Equal(Exhaustive.Optimum(mission), status.Gain.Value, 1e-6);
        }
    }
}
