using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Tests.Support;
using GeoCape.Solvers.Rounds;
using GeoCape.Testing;

namespace GeoCape.Grains.Tests.Cluster;

public sealed class DurabilityTests(ScriptedCluster cluster) : ClusterTest(cluster)
{
    [Fact]
    public async Task Subproblems_go_to_both_silos_and_outlive_their_instances_activation()
    {
        var (held, mayClose) = (0, false);
        Cluster.Script = round =>
        {
            if (round.Order.Subproblem.Decisions is [])
            {
                round.Offer(Toy.Poor);
                return RoundOutcome.Completed with { Parts = [Part(true, 5), Part(false, 4)] };
            }

            Interlocked.Or(ref held, round.Order.Subproblem.Decisions[0].IsTaken ? 1 : 2);
            if (!WaitUntil(round, () => Volatile.Read(ref mayClose)))
            {
                return RoundOutcome.Completed;
            }

            round.Offer(Toy.Best);
            return RoundOutcome.Completed with { Parts = [], Cutoff = Toy.Optimum };
        };
        await SubmitAsync(Settings(strategy: "split"));
        await Eventually.TrueAsync(
            "each silo has a part",
            async () => held == 3 && await FirstInstanceAsync() is { Cores: 2, OpenSubproblems: 2, Bound: 5 });

        await Cluster.Orleans.DeactivateAsync(await InstanceGrainAsync());
        Volatile.Write(ref held, 0);
        await Eventually.TrueAsync("both parts are handed out again", () => Volatile.Read(ref held) == 3);
        Volatile.Write(ref mayClose, true);

        var result = await FinishAsync();
        Assert.Equal((StopReason.Optimal, Toy.Optimum), (result.StopReason, result.Gain));

        static Subproblem Part(bool isTaken, double bound) =>
            new([new Decision(new Placement(0, 0, 0), isTaken)], bound);
    }

    [Fact]
    public async Task A_damaged_campaign_is_named_hides_no_other_and_can_be_deleted()
    {
        Cluster.Script = _ => RoundOutcome.Exhausted;
        await SubmitAsync(Settings(), name: "sound");
        await SubmitAsync(Settings());
        await FinishAsync();
        var (id, state) = (GrainId.Create("campaign", Name), new GrainState<RawJson>());
        await Cluster.Storage.ReadStateAsync("campaign", id, state);
        state.State = new RawJson { Bytes = state.State.Bytes[..20] };
        await Cluster.Storage.WriteStateAsync("campaign", id, state);
        await Cluster.Orleans.DeactivateAsync(Cluster.Orleans.Client.GetGrain<ICampaignGrain>(Name));

        var warnings = new List<string>();
        var listed = await Campaigns.ListAsync(openOnly: false, default, warnings.Add);

        Assert.Equal("sound", Assert.Single(listed).Name);
        Assert.Contains($"campaign/{Name} is damaged", Assert.Single(warnings));
        await Assert.ThrowsAsync<InvalidDataException>(() => SubmitAsync(Settings()));
        await Campaigns.DeleteAsync(Name, default);
        Assert.DoesNotContain(Cluster.Storage.Keys.Keys, key => key.Contains(Name));
    }

    [Fact]
    public async Task Late_and_repeated_reports_do_no_harm()
    {
        var lastRound = Guid.Empty;
        Cluster.Script = round =>
        {
            lastRound = round.Order.Id;
            round.Offer(Toy.Fair with { Bound = 5 });
            return RoundOutcome.Exhausted;
        };
        await SubmitAsync(Settings(strategy: "split"));
        await FinishAsync();
        var (before, instance) = (await FirstInstanceAsync(), await InstanceGrainAsync());

        // Were this claim to have closed the last subproblem heeded, the gain of 3 would pass for optimal.
        var closing = RoundOutcome.Completed with { Parts = [] };
        var stale = new InstanceSummary(1, long.MaxValue, null, null, 1, 6, 0, null, null, 1, null, 1);
        foreach (var round in new[] { lastRound, lastRound, Guid.NewGuid() })
        {
            await instance.EndRound(new RoundReport(round, "split", [Toy.Poor with { Bound = 6 }], closing), null);
            await Cluster.Orleans.Client.GetGrain<ICampaignGrain>(Name).Report(before.Hash, stale);
        }

        await instance.Halt(0);
        var result = await FinishAsync();
        Assert.Equal((StopReason.Exhausted, 3.0, 5.0), (result.StopReason, result.Gain, result.Bound));
        Assert.Equal(before, await FirstInstanceAsync());
    }

    [Fact]
    public async Task A_full_store_is_reported_and_nothing_unstored_is_shown()
    {
        Cluster.Script = round =>
        {
            round.Offer(Toy.Fair);
            return WaitUntil(round, () => Cluster.Storage.IsFull)
                ? OfferAndWait(round, Toy.Proof)
                : RoundOutcome.Completed;
        };
        await SubmitAsync(Settings());
        await WaitForGainAsync(3);

        Cluster.Storage.IsFull = true;
        await Eventually.TrueAsync(
            "the status names the cause",
            async () => (await StatusAsync()).StorageFault == "cannot write the store: no space left"
                && Cluster.Pools.All(pool => pool.Busy == 0));
        Assert.Equal(3, (await Campaigns.ResultAsync(await StatusAsync(), await FirstInstanceAsync(), default)).Gain);
        Assert.Equal(3, (await FirstInstanceAsync()).Gain);

        Cluster.Storage.IsFull = false;
        Assert.Equal(StopReason.Optimal, (await FinishAsync()).StopReason);
    }

    [Fact]
    public async Task No_report_writes_more_in_a_larger_campaign()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Proof);

        var (small, large) = (await LargestRepeatedWriteAsync(50), await LargestRepeatedWriteAsync(400));

        Assert.InRange(large, 1, small * 1.2);
    }

    private async Task<int> LargestRepeatedWriteAsync(int instances)
    {
        var name = $"of-{instances}";
        await SubmitAsync(Settings(), instances, name);
        await Eventually.TrueAsync("all are proved", async () => (await StatusAsync(name)).Optimal == instances);

        // The list of what to delete is written twice in a submission, and never for a report.
        var writes = Cluster.Storage.Writes.Where(write => write.Key.Contains(name, StringComparison.Ordinal))
            .ToLookup(write => write.Key == $"holdings/{name}");
        Assert.Equal(2, writes[true].Count());
        return writes[false].Max(write => write.Bytes);
    }

    private async Task<IInstanceGrain> InstanceGrainAsync() =>
        Cluster.Orleans.Client.GetGrain<IInstanceGrain>(InstanceKey.Of(Name, (await FirstInstanceAsync()).Hash));
}
