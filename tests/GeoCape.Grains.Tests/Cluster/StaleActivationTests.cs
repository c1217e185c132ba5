using GeoCape.Grains.Contracts;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Tests.Support;
using GeoCape.Solvers.Rounds;
using GeoCape.Testing;
using Microsoft.Extensions.DependencyInjection;

namespace GeoCape.Grains.Tests.Cluster;

public sealed class StaleActivationTests(ScriptedCluster cluster) : ClusterTest(cluster)
{
    private Documents Elsewhere => new(Cluster.Storage, new SiloEvents());

    [Fact]
    public async Task A_campaign_that_another_activation_has_passed_never_shows_its_own_older_gain()
    {
        await StopAtAPoorGainAsync();

        var (campaign, page) = (Elsewhere.Campaign(Name), Elsewhere.Page(Name, 0));
        await campaign.WriteAsync(await campaign.ReadAsync());
        var entry = (await page.ReadAsync()).Entries[0];
        await page.WriteAsync(new([entry with { Summary = entry.Summary with { Gain = 3, Revision = 1000 } }]));

        Assert.Equal(3, (await FirstInstanceAsync()).Gain);
    }

    [Fact]
    public async Task A_new_activation_outdates_the_one_before_it()
    {
        await StopAtAPoorGainAsync();
        var earlier = Elsewhere.Campaign(Name);
        await earlier.ReadAsync();

        await Cluster.Orleans.DeactivateAsync(Cluster.Orleans.Client.GetGrain<ICampaignGrain>(Name).GetGrainId());
        await StatusAsync();

        Assert.False(await earlier.IsCurrentAsync());
    }

    [Fact]
    public async Task Figures_that_cannot_be_confirmed_are_held_back_and_a_watcher_gets_them_later()
    {
        await StopAtAPoorGainAsync();
        Cluster.Storage.IsUnreadable = true;
        await using var updates = Campaigns.WatchAsync(Name, default).GetAsyncEnumerator();

        await Assert.ThrowsAsync<StorageException>(FirstInstanceAsync);
        Assert.Contains("no answer", (await StatusAsync()).StorageFault);
        Assert.True(await updates.MoveNextAsync());
        Assert.Empty(updates.Current.Changed);

        Cluster.Storage.IsUnreadable = false;
        Assert.True(await updates.MoveNextAsync());
        Assert.Equal(1, Assert.Single(updates.Current.Changed).Gain);
    }

    [Fact]
    public async Task A_silo_that_is_cut_off_does_not_hold_up_the_campaign()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Poor);
        await SubmitAsync(Settings());
        await WaitForGainAsync(1);
        var silos = Cluster.Orleans.Silos
            .Select(silo => silo.ServiceProvider.GetRequiredService<SiloHealth>()).ToList();
        try
        {
            silos.ForEach(silo => silo.Contact.Fail("cut off"));
            Cluster.Storage.RefusedKind = "search";
            var refusals = Cluster.Storage.Refusals;
            await Eventually.TrueAsync("writes keep failing", () => Cluster.Storage.Refusals > refusals + 2);
            Assert.Null((await StatusAsync()).StorageFault);
        }
        finally
        {
            Cluster.Storage.RefusedKind = null;
            silos.ForEach(silo => silo.Contact.Succeed());
        }
    }

    [Fact]
    public async Task A_campaign_that_the_scheduler_has_lost_sight_of_announces_itself_again()
    {
        // Rounds that ignore their cancellation keep both cores from the campaign.
        var release = new TaskCompletionSource();
        Cluster.Script = _ =>
        {
            release.Task.Wait();
            return RoundOutcome.Completed;
        };
        try
        {
            await SubmitAsync(Settings(), name: $"{Name}-other");
            await Eventually.TrueAsync("both cores are held", () => Cluster.Pools.All(pool => pool.Busy == 1));
            await SubmitAsync(Settings());
            var scheduler = Cluster.Orleans.Client.GetGrain<ISchedulerGrain>(0);

            await scheduler.Remove(Name);

            await Eventually.TrueAsync("it is known", async () => (await scheduler.List(true)).Contains(Name));
        }
        finally
        {
            Cluster.Script = round => OfferAndWait(round);
            release.SetResult();
        }
    }

    private async Task StopAtAPoorGainAsync()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Poor);
        await SubmitAsync(Settings());
        await WaitForGainAsync(1);
        await Campaigns.StopAsync(Name, default);
    }
}
