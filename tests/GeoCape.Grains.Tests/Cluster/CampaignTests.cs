using System.Collections.Concurrent;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.Grains.Tests.Cluster;

public sealed class CampaignTests(ScriptedCluster cluster) : ClusterTest(cluster)
{
    [Fact]
    public async Task A_submission_can_be_repeated_but_not_changed()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Proof);

        Assert.True(await SubmitAsync(Settings(), copies: 3));
        Assert.False(await SubmitAsync(Settings(), copies: 3));
        await Assert.ThrowsAsync<CampaignException>(() => SubmitAsync(Settings(), copies: 4));
        await Assert.ThrowsAsync<CampaignException>(() => SubmitAsync(Settings(seconds: 5), copies: 3));

        await FinishAsync();
        Assert.Equal(3, (await StatusAsync()).Optimal);
    }

    [Fact]
    public async Task Instances_of_the_same_content_share_their_work()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Proof);

        await SubmitAsync(Settings(), [Toy.Instance(), Toy.Instance() with { Name = "twin" }]);
        await FinishAsync();

        Assert.Equal(2, (await StatusAsync()).Optimal);
        Assert.Single(Cluster.Storage.Keys.Keys, key => key.StartsWith($"search/{Name}", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_stopped_campaign_resumes_from_its_incumbent()
    {
        Cluster.Script = round => OfferAndWait(round, round.Knowledge.Gain == 0 ? [Toy.Fair] : []);
        await SubmitAsync(Settings());
        await WaitForGainAsync(3);

        await Campaigns.StopAsync(Name, default);
        var stopped = await FinishAsync();
        Assert.Equal((StopReason.Stopped, 3.0), (stopped.StopReason, stopped.Gain));
        Assert.Equal(CampaignState.Stopped, (await StatusAsync()).State);

        Cluster.Script = round => OfferAndWait(round, round.Knowledge.Gain >= 3 ? [Toy.Proof] : []);
        await Campaigns.ResumeAsync(Name, new CampaignChanges(), default);
        Assert.Equal(StopReason.Optimal, (await FinishAsync()).StopReason);
    }

    [Fact]
    public async Task More_time_takes_an_instance_past_its_old_limit()
    {
        Cluster.Script = round => OfferAndWait(round, round.Order.Budget.TotalSeconds > 1 ? Toy.Proof : Toy.Poor);
        await SubmitAsync(Settings(seconds: 0.2));
        Assert.Equal(StopReason.Time, (await FinishAsync()).StopReason);

        await Campaigns.ResumeAsync(Name, new CampaignChanges(TimeLimit: TimeSpan.FromMinutes(10)), default);

        var result = await FinishAsync();
        Assert.Equal(StopReason.Optimal, result.StopReason);
        Assert.True(result.Seconds >= 0.2);
    }

    [Fact]
    public async Task A_deadline_ends_the_campaign_and_keeps_its_results()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Fair);
        await SubmitAsync(Settings());
        await WaitForGainAsync(3);

        await Campaigns.ResumeAsync(Name, new CampaignChanges(Deadline: TimeSpan.FromSeconds(1)), default);

        var result = await FinishAsync();
        Assert.Equal((StopReason.Time, 3.0), (result.StopReason, result.Gain));
        Assert.Equal(CampaignState.Expired, (await StatusAsync()).State);
    }

    [Fact]
    public async Task Every_instance_gets_a_short_pass_before_any_gets_a_long_one()
    {
        var isLong = new ConcurrentQueue<bool>();
        Cluster.Script = round =>
        {
            isLong.Enqueue(round.Order.Budget.TotalSeconds > 1);
            return OfferAndWait(round, round.Order.Budget.TotalSeconds > 1 ? Toy.Proof : Toy.Poor);
        };

        await SubmitAsync(Settings() with { FirstPass = TimeSpan.FromMilliseconds(50) }, copies: 8);
        await FinishAsync();

        // The other core may be about to begin the last short round.
        Assert.InRange(isLong.TakeWhile(value => !value).Count(), 7, int.MaxValue);
        Assert.Equal(8, (await StatusAsync()).Optimal);
    }

    [Fact]
    public async Task A_new_campaign_gets_a_core_from_one_that_has_them_all()
    {
        Cluster.Script = round =>
            OfferAndWait(round, round.Problem.Instance.Scenes[0].Id == "a1" ? Toy.Proof : Toy.Poor);
        await SubmitAsync(Settings(), name: "greedy");
        await Eventually.TrueAsync("it has both cores", async () => (await StatusAsync("greedy")).Cores == 2);

        await SubmitAsync(Settings(), [Toy.Instance(1)]);

        Assert.Equal(StopReason.Optimal, (await FinishAsync()).StopReason);
        Assert.Equal(CampaignState.Running, (await StatusAsync("greedy")).State);
    }

    [Fact]
    public async Task Deleting_a_running_campaign_leaves_nothing_stored()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Fair);
        await SubmitAsync(Settings(), copies: 3);
        await WaitForGainAsync(3);

        await Campaigns.DeleteAsync(Name, default);

        await Eventually.TrueAsync("the cores are idle", () => Cluster.Pools.All(pool => pool.Busy == 0));
        Assert.DoesNotContain(Cluster.Storage.Keys.Keys, key => key.Contains(Name, StringComparison.Ordinal));
        Assert.True((await Assert.ThrowsAsync<CampaignException>(() => StatusAsync())).IsUnknown);
    }
}
