using System.Collections.Concurrent;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Tests.Support;
using GeoCape.Solvers.Strategies;

namespace GeoCape.Grains.Tests.Cluster;

public sealed class ResumeTests(ScriptedCluster cluster) : ClusterTest(cluster)
{
    [Fact]
    public async Task A_limit_below_the_time_used_starts_nothing_and_leaves_the_provenance_true()
    {
        var before = await EndWithAGapAsync();

        await Campaigns.ResumeAsync(Name, new CampaignChanges(TimeLimit: TimeSpan.FromSeconds(0.1)), default);
        Assert.Equal(CampaignState.Finished, (await StatusAsync()).State);
        await Campaigns.ResumeAsync(Name, new CampaignChanges(TimeLimit: TimeSpan.FromSeconds(0.15)), default);

        var after = await FinishAsync();
        Assert.Equal((before.Seconds, 0.2), (after.Seconds, after.Provenance.Options.TimeLimit.TotalSeconds));
    }

    [Theory]
    [InlineData(0.3, 0.5)]
    [InlineData(null, 0.4)]
    public async Task Other_strategies_go_on_for_longer_and_keep_the_history(double? more, double limit)
    {
        var before = await EndWithAGapAsync();
        var strategies = new ConcurrentBag<string>();
        Cluster.Script = round =>
        {
            strategies.Add(round.Order.Strategy);
            return OfferAndWait(round, Toy.Fair);
        };

        // On a busy machine the first rounds overrun, so that it may take several resumes to get another.
        var changes = new CampaignChanges(Seed: 7, Strategies: ["lns"]);
        await Campaigns.ResumeAsync(Name, changes with { More = TimeSpan.FromSeconds(1) * more }, default);
        Assert.Equal(limit, (await StatusAsync()).TimeLimitSeconds, 1e-6);
        SolveResult after;
        while ((after = await FinishAsync()).Gain < 3)
        {
            await Campaigns.ResumeAsync(Name, new CampaignChanges { More = TimeSpan.FromSeconds(0.5) }, default);
        }

        Assert.Equal(["lns"], strategies.Distinct());
        Assert.Equal(7, after.Provenance.Options.Seed);
        Assert.Equal(before.Provenance.Improvements, after.Provenance.Improvements.SkipLast(1));
        Assert.True(after.Seconds > before.Seconds && after.Provenance.CoreSeconds > before.Provenance.CoreSeconds);
    }

    [Fact]
    public async Task Certify_reopens_what_only_a_solver_proved()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Proof);
        await SubmitAsync(new CampaignSettings { Options = new() { TimeLimit = TimeSpan.FromHours(1) } });
        await FinishAsync();
        Assert.Equal(InstanceLabel.ProvedBySolver, (await FirstInstanceAsync()).Label);

        Cluster.Script = RoundRunner.Run;
        await Campaigns.ResumeAsync(Name, new CampaignChanges(Certify: true), default);

        Assert.True((await FinishAsync()).Provenance.Options.Certify);
        Assert.Equal(InstanceLabel.Certified, (await FirstInstanceAsync()).Label);
    }

    private async Task<SolveResult> EndWithAGapAsync()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Poor);
        await SubmitAsync(Settings(seconds: 0.2));
        return await FinishAsync();
    }
}
