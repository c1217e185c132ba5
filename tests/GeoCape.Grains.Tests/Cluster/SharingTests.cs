using System.Collections.Concurrent;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Tests.Support;
using GeoCape.Solvers.Rounds;
using GeoCape.Testing;

namespace GeoCape.Grains.Tests.Cluster;

/// <summary>Two workers, on two silos, that work on one instance.</summary>
public sealed class SharingTests(ScriptedCluster cluster) : ClusterTest(cluster)
{
    private int started;

    [Fact]
    public async Task Each_workers_finds_reach_the_other_within_their_rounds()
    {
        double[] prices = [1, 0, 0, 0, 0, 0, 0];
        var seen = new ConcurrentDictionary<string, Knowledge>();
        Cluster.Script = round =>
        {
            if (Interlocked.Increment(ref started) == 1)
            {
                WaitUntil(round, () => Volatile.Read(ref started) == 2);
                round.Offer(Toy.Fair);
                WaitUntil(round, () => round.Knowledge.Prices is not null);
                seen["first"] = round.Knowledge;
                return OfferAndWait(round, Toy.Best);
            }

            WaitUntil(round, () => round.Knowledge.Gain > 0);
            seen["second"] = round.Knowledge;
            return OfferAndWait(round, new Offer { Prices = prices });
        };

        await SubmitAsync(Settings());
        var result = await FinishAsync();

        Assert.Equal(Toy.Fair.Schedule, seen["second"].Schedule);
        Assert.Equal(prices, seen["first"].Prices);
        Assert.Equal(Exhaustive.Optimum(Toy.Instance()), seen["first"].Bound, 9);
        Assert.Equal((StopReason.Optimal, Toy.Optimum, 2), (result.StopReason, result.Gain, started));
    }

    [Theory]
    [InlineData(0.0, StopReason.Optimal)]
    [InlineData(0.2, StopReason.Gap)]
    public async Task A_gap_that_closes_or_meets_its_target_stops_every_worker(double gap, StopReason reason)
    {
        var cancelled = 0;
        Cluster.Script = round =>
        {
            OfferAndWait(round, Interlocked.Increment(ref started) == 2 ? [gap > 0 ? Toy.Best : Toy.Proof] : []);
            Interlocked.Add(ref cancelled, round.Cancellation.IsCancellationRequested ? 1 : 0);
            return RoundOutcome.Completed;
        };

        await SubmitAsync(Settings() with { Options = Settings().Options with { Gap = gap } });

        Assert.Equal(reason, (await FinishAsync()).StopReason);
        await Eventually.TrueAsync("both rounds are cancelled", () => Volatile.Read(ref cancelled) == 2);
        Assert.Equal(2, started);
    }

    [Fact]
    public async Task The_time_limit_holds_against_a_round_that_ignores_it()
    {
        var release = new TaskCompletionSource();
        Cluster.Script = round =>
        {
            round.Offer(Toy.Fair);
            release.Task.Wait();
            return RoundOutcome.Completed;
        };

        await SubmitAsync(Settings(seconds: 1));
        var result = await FinishAsync();
        release.SetResult();

        Assert.Equal((StopReason.Time, 3.0, 6.0), (result.StopReason, result.Gain, result.Bound));
    }

    [Fact]
    public async Task An_infeasible_offer_is_rejected()
    {
        Cluster.Script = round =>
        {
            round.Offer(Toy.Poor);
            round.Offer(Toy.Clashing);
            return RoundOutcome.Exhausted;
        };

        await SubmitAsync(Settings());
        var result = await FinishAsync();

        Assert.Equal((StopReason.Exhausted, 1.0), (result.StopReason, result.Gain));
        Assert.Equal(1, Exhaustive.GainOf(Toy.Instance(), result.Observations));
        Assert.Contains(result.Provenance.Notes, note => note.Contains("offer rejected", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_bound_below_a_checked_schedule_fails_the_instance_and_gives_no_result()
    {
        Cluster.Script = round => OfferAndWait(round, Toy.Fair, new Offer { Bound = 2 });

        await SubmitAsync(Settings());

        Assert.Null(await FinishAsync());
        var instance = await FirstInstanceAsync();
        Assert.Equal((InstanceState.Failed, null), (instance.State, instance.Bound));
        Assert.Contains("negotiate", instance.Error, StringComparison.Ordinal);
    }
}
