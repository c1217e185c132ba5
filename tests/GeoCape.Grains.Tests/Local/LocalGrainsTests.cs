using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Local;
using GeoCape.Grains.Tests.Support;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Storage;
using GeoCape.Solvers.Rounds;
using GeoCape.Testing;

namespace GeoCape.Grains.Tests.Local;

public sealed class LocalGrainsTests : IDisposable
{
    private readonly SqliteGrainStorage store = new(null);

    public void Dispose() => store.Dispose();

    [Fact]
    public async Task Many_instances_on_several_cores_are_all_finished_and_none_stays_in_memory()
    {
        var problems = new List<WeakReference<Problem>>();
        using var grains = Start(round =>
        {
            lock (problems)
            {
                problems.Add(new(round.Problem));
            }

            return ClusterTest.OfferAndWait(round, Toy.Proof);
        });
        var campaigns = new CampaignClient(grains);

        await SubmitAsync(campaigns, copies: 100);
        var last = await campaigns.WatchAsync("toys", default).LastAsync();

        Assert.Equal(100, last.Status.Optimal);
        await Eventually.TrueAsync("no problem is held", () =>
        {
            GC.Collect();
            return !problems.Exists(problem => problem.TryGetTarget(out _));
        });
    }

    [Fact]
    public async Task A_later_host_goes_on_from_what_an_earlier_one_stored()
    {
        using (var earlier = Start(round => ClusterTest.OfferAndWait(round, Toy.Fair)))
        {
            var client = new CampaignClient(earlier);
            await SubmitAsync(client, copies: 1);
            await client.WatchAsync("toys", default).FirstAsync(update => update.Changed is [{ Gain: 3 }]);
            await client.StopAsync("toys", default);
        }

        using var later = Start(round => ClusterTest.OfferAndWait(round, round.Knowledge.Gain >= 3 ? [Toy.Proof] : []));
        var campaigns = new CampaignClient(later);
        await campaigns.ResumeAsync("toys", new CampaignChanges(), default);

        Assert.Equal(1, (await campaigns.WatchAsync("toys", default).LastAsync()).Status.Optimal);
    }

    private static Task<bool> SubmitAsync(CampaignClient campaigns, int copies) => campaigns.SubmitAsync(
        "toys",
        [.. Enumerable.Range(0, copies).Select(Toy.Instance).Select(one => SubmittedInstance.Of(one.Name, one))],
        ClusterTest.Settings(),
        SubmitMode.Create,
        default);

    private LocalGrains Start(Func<Round, RoundOutcome> script)
    {
        var grains = new LocalGrains(store, new CoreSettings(4) { GivesWay = false, RunRound = script });
        grains.Pool.Start();
        return grains;
    }
}
