using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Campaigns;
using GeoCape.Solvers.Rounds;
using GeoCape.Testing;

namespace GeoCape.Grains.Tests.Support;

/// <summary>Tests that take turns on one cluster, each with a campaign of its own.</summary>
[CollectionDefinition(nameof(ScriptedCluster))]
public sealed class ClusterTests : ICollectionFixture<ScriptedCluster>;

[Collection(nameof(ScriptedCluster))]
public abstract class ClusterTest(ScriptedCluster cluster) : IAsyncLifetime
{
    internal ScriptedCluster Cluster => cluster;

    internal CampaignClient Campaigns { get; } = new(new OrleansGrains(cluster.Orleans.Client));

    internal string Name { get; } = Guid.NewGuid().ToString("N");

    /// <summary>A strategy on its own gets rounds as long as the time limit, on every core at once.</summary>
    internal static CampaignSettings Settings(double seconds = 600, string strategy = "negotiate") => new()
    {
        Options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(seconds), Strategies = [strategy] },
    };

    public ValueTask InitializeAsync() => default;

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        cluster.Storage.IsFull = cluster.Storage.IsUnreadable = false;
        foreach (var campaign in await Campaigns.ListAsync(openOnly: false, default))
        {
            await Campaigns.DeleteAsync(campaign.Name, default);
        }

        await Eventually.TrueAsync("the cores are idle", () => cluster.Pools.All(pool => pool.Busy == 0));
    }

    /// <summary>Offers something, and then works in vain until the round is over.</summary>
    internal static RoundOutcome OfferAndWait(Round round, params Offer[] offers)
    {
        Array.ForEach(offers, round.Offer);
        WaitUntil(round, () => false);
        return RoundOutcome.Completed;
    }

    /// <returns>False if the round was over first.</returns>
    internal static bool WaitUntil(Round round, Func<bool> holds)
    {
        while (!holds())
        {
            if (round.IsOver)
            {
                return false;
            }

            Thread.Sleep(5);
        }

        return true;
    }

    internal Task<bool> SubmitAsync(CampaignSettings settings, int copies = 1, string name = null) =>
        SubmitAsync(settings, Enumerable.Range(0, copies).Select(Toy.Instance), name);

    internal Task<bool> SubmitAsync(CampaignSettings settings, IEnumerable<Instance> instances, string name = null) =>
        Campaigns.SubmitAsync(
            name ?? Name, [.. instances.Select(one => SubmittedInstance.Of(one.Name, one))], settings,
            SubmitMode.Create, default);

    internal Task<CampaignStatus> StatusAsync(string name = null) => Campaigns.StatusAsync(name ?? Name, default);

    internal async Task<InstanceStatus> FirstInstanceAsync() => (await Campaigns.AllInstancesAsync(Name, default))[0];

    internal Task WaitForGainAsync(double gain) =>
        Eventually.TrueAsync($"the gain is {gain}", async () => (await FirstInstanceAsync()).Gain == gain);

    /// <returns>The first instance's result, once the campaign is over.</returns>
    internal async Task<SolveResult> FinishAsync()
    {
        await Eventually.TrueAsync("the campaign is over", async () => (await StatusAsync()).IsOver());
        return await Campaigns.ResultAsync(await StatusAsync(), await FirstInstanceAsync(), default);
    }
}
