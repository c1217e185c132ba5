using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Tests.Support;
using GeoCape.Silo.Campaigns;
using GeoCape.Solvers.Rounds;
using GeoCape.Testing;

namespace GeoCape.Grains.Tests.Cluster;

public sealed class AdditionTests(ScriptedCluster cluster) : ClusterTest(cluster)
{
    [Fact]
    public async Task A_finished_campaign_works_on_the_new_instances_and_on_no_other()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Poor);
        await SubmitAsync(Settings(seconds: 0.1));
        await FinishAsync();
        var ended = await FirstInstanceAsync();

        Assert.Equal(2, await AddAsync(Toy.Instance(0), Toy.Instance(1), Toy.Instance(0) with { Name = "twin" }));
        await FinishAsync();

        var all = await Campaigns.AllInstancesAsync(Name, default);
        Assert.Equal([ended, ended with { Name = "twin", Title = "twin" }], [all[0], all[2]]);
        Assert.Equal(("toy-1", StopReason.Time), (all[1].Name, all[1].StopReason));
        Assert.False(await SubmitAsync(Settings(seconds: 0.1)));
    }

    [Fact]
    public async Task Additions_to_a_running_campaign_cross_pages_are_stored_and_are_deleted_with_it()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Proof);
        await SubmitAsync(Settings(), copies: 30);

        await Task.WhenAll(Enumerable.Range(1, 3).Select(part => AddAsync(Toys(30 * part, 30))));
        await FinishAsync();
        await ReloadAsync();

        var all = await Campaigns.AllInstancesAsync(Name, default);
        Assert.Equal(Toys(0, 120).Select(toy => toy.Name).Order(), all.Select(one => one.Name).Order());
        Assert.Equal(120, (await StatusAsync()).Optimal);
        await Campaigns.DeleteAsync(Name, default);
        Assert.DoesNotContain(Cluster.Storage.Keys.Keys, key => key.Contains(Name, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_new_instance_gets_a_core_although_older_ones_have_them_all()
    {
        Cluster.Script = round =>
        {
            round.Offer(round.Problem.Instance.Scenes[0].Id == "a2" ? Toy.Proof : Toy.Poor);
            Thread.Sleep(20);
            return RoundOutcome.Completed;
        };
        await SubmitAsync(Settings(), copies: 2);
        await Eventually.TrueAsync("each has a core", async () => (await StatusAsync()).Running == 2);

        await AddAsync(Toy.Instance(2));

        await Eventually.TrueAsync("it is proved", async () => await StatusAsync() is { Optimal: 1, Running: 2 });
    }

    [Fact]
    public async Task A_stopped_campaign_keeps_them_paused_until_it_is_resumed()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Poor);
        await SubmitAsync(Settings());
        await Campaigns.StopAsync(Name, default);

        await AddAsync(Toy.Instance(1));

        Assert.Equal(CampaignState.Stopped, (await StatusAsync()).State);
        Assert.All(
            await Campaigns.AllInstancesAsync(Name, default), one => Assert.Equal(InstanceLabel.Paused, one.Label));
        Cluster.Script = round => OfferAndWait(round, Toy.Proof);
        await Campaigns.ResumeAsync(Name, new CampaignChanges(), default);
        await Eventually.TrueAsync("both are proved", async () => (await StatusAsync()).Optimal == 2);
    }

    [Fact]
    public async Task A_taken_name_or_an_unknown_campaign_refuses_the_whole_addition()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Proof);
        Assert.True((await Assert.ThrowsAsync<CampaignException>(() => AddAsync(Toy.Instance()))).IsUnknown);
        await SubmitAsync(Settings());

        var clash = await Assert.ThrowsAsync<CampaignException>(
            () => AddAsync(Toy.Instance(1), Toy.Instance(2) with { Name = "toy-0" }));

        Assert.Contains("another instance named 'toy-0'", clash.Message);
        Assert.Equal(1, (await StatusAsync()).Instances);
    }

    [Fact]
    public async Task An_addition_that_a_crash_cut_short_is_absent_and_can_be_repeated()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Poor);
        await SubmitAsync(Settings());
        await Campaigns.StopAsync(Name, default);
        var (id, state) = (GrainId.Create("campaign", Name), new GrainState<RawJson>());
        await Cluster.Storage.ReadStateAsync("campaign", id, state);
        var before = state.State;

        // The pages keep the addition, but the campaign's count of instances does not.
        await AddAsync(Toys(1, 60));
        await Cluster.Storage.ReadStateAsync("campaign", id, state);
        state.State = before;
        await Cluster.Storage.WriteStateAsync("campaign", id, state);
        await ReloadAsync();

        Assert.Equal(1, (await StatusAsync()).Instances);
        Assert.Equal(55, await AddAsync(Toys(6, 55)));
        await ReloadAsync();
        Assert.Equal(
            ["toy-0", .. Toys(6, 55).Select(toy => toy.Name)],
            (await Campaigns.AllInstancesAsync(Name, default)).Select(one => one.Name));
    }

    private static Instance[] Toys(int first, int count) => [.. Enumerable.Range(first, count).Select(Toy.Instance)];

    private Task ReloadAsync() =>
        Cluster.Orleans.DeactivateAsync(Cluster.Orleans.Client.GetGrain<ICampaignGrain>(Name));

    private async Task<int> AddAsync(params Instance[] instances)
    {
        var added = await Campaigns.PrepareAdditionAsync(
            Name, Array.ConvertAll(instances, one => SubmittedInstance.Of(one.Name, one)), default);
        await Campaigns.AddAsync(Name, added, default);
        return added.Count;
    }
}
