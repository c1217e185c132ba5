using GeoCape.Core.Model;
using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;
using GeoCape.Solvers.Strategies;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Strategies;

/// <summary>Runs rounds on a small instance and holds every single offer against exhaustive search.</summary>
internal sealed class StrategyTrial(Instance instance, INativeSolver native, params string[] strategies)
{
    public Problem Problem { get; } = new(instance);

    public double Optimum { get; } = Exhaustive.Optimum(instance);

    public InstanceSearch Search
    {
        get => field ??= new InstanceSearch(Problem, Options, parameters: Parameters);
        set;
    }

    public string Parameters { get; init; } = "";

    public double? WorkLimit { get; init; }

    public SolveOptions Options =>
        new() { Strategies = strategies, TimeLimit = TimeSpan.FromHours(1), WorkLimit = WorkLimit };

    /// <summary>Plain and extended instances by turns.</summary>
    public static Instance Mixed(int seed) =>
        seed % 2 == 0 ? RandomInstances.Plain(seed / 2) : RandomInstances.Extended(seed / 2);

    /// <summary>Those, and every third one with quality and the worth of a visit.</summary>
    public static Instance Any(int seed) => seed % 3 == 2 ? RandomInstances.Valued(seed / 3) : Mixed(seed - (seed / 3));

    /// <summary>Runs until the search has a verdict, or for so many rounds.</summary>
    public StrategyTrial Run(int rounds, double secondsEach = 60)
    {
        for (var done = 0; done < rounds && Search.NextRound() is { } order; done++)
        {
            Search.EndRound(order.Id, RunRound(order with { Budget = TimeSpan.FromSeconds(secondsEach) }));
            AssertSound();
        }

        return this;
    }

    public RoundOutcome RunRound(RoundOrder order)
    {
        using var closed = new CancellationTokenSource();
        var link = new Link(this, order, closed);
        var outcome = RoundRunner.Run(new Round(Problem, order, link, native, closed.Token));
        Assert.True(outcome.End != RoundEnd.Crashed, $"{instance.Name}: {order.Strategy}: {outcome.Message}");
        return outcome;
    }

    public void AssertSound() =>
        Assert.False(Verdicts.IsBelow(Search.Knowledge.Bound, Exhaustive.ExactOptimum(instance)),
            $"{instance.Name}: bound {Search.Knowledge.Bound} below {Optimum}");

    public void AssertProved()
    {
        Assert.True(Search.Verdict == StopReason.Optimal,
            $"{instance.Name}: {Search.Knowledge.Gain} to {Search.Knowledge.Bound}");
        Assert.Equal(Optimum, Search.Knowledge.Gain, 1e-6);
    }

    private void Check(Offer offer)
    {
        if (offer.Schedule is { } schedule)
        {
            var gain = Exhaustive.GainOf(instance, schedule.Select(Problem.ToObservation));
            Assert.True(gain is not null, $"{instance.Name}: infeasible");
        }

        var bound = new[]
        {
            offer.Bound,
            offer.PriceBound,
            offer.Prices is { } prices ? Bound(prices, Problem.InstrumentCount) : null,
            offer.GroupPrices is { } grouped ? Bound(grouped, Problem.Setups.GroupCount) : null,
        }.Min() ?? double.MaxValue;
        Assert.False(
            Verdicts.IsBelow(bound, Exhaustive.ExactOptimum(instance)),
                $"{instance.Name}: offered bound {bound} below {Optimum}");
    }

    private double Bound(double[] prices, int lines) =>
        ProofChecker.Bound(Problem, SharedPrices.ToLeaf(Problem, prices, lines), []);

    private sealed class Link(StrategyTrial trial, RoundOrder order, CancellationTokenSource closed) : IRoundLink
    {
        public Knowledge Knowledge => trial.Search.Knowledge;

        public void Offer(Offer offer)
        {
            trial.Check(offer);
            trial.Search.Accept(order.Strategy, offer, order.Id);
            if (trial.Search.Verdict is not null)
            {
                closed.Cancel();
            }
        }
    }
}
