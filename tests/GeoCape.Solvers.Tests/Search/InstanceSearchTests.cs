using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;

namespace GeoCape.Solvers.Tests.Search;

public sealed class InstanceSearchTests
{
    /// <summary>Two scenes want the same three slots. Each alone gains 1 and together they gain 1.</summary>
    private static readonly Problem Rivals = new(new Instance
    {
        Name = "rivals",
        Gain = new GainRule(2, 2, 1, 1),
        Scenes =
            [new Scene { Id = "a", Windows = [new(0, 2), new(9, 9)] }, new Scene { Id = "b", Windows = [new(0, 2)] }],
    });

    private static readonly Offer Best = new() { Schedule = [new(0, 0), new(0, 2)] };

    private readonly ManualClock clock = new();

    [Fact]
    public void An_infeasible_schedule_is_rejected_and_noted()
    {
        var search = Start();

        Assert.False(search.Accept("lns", new Offer { Schedule = [new(0, 0), new(0, 2), new(1, 0), new(1, 2)] }));

        Assert.Equal(0, search.Knowledge.Gain);
        Assert.Contains("overlaps", Assert.Single(search.Snapshot().Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Worse_offers_change_nothing_and_isolated_observations_are_dropped()
    {
        var search = Start();
        search.Accept("lns", new Offer { Schedule = [.. Best.Schedule, new(0, 9)] });

        Assert.False(search.Accept("lns", new Offer { Schedule = [], Bound = 7 }));
        Assert.False(search.Accept("lns", new Offer { Bound = double.NaN, Prices = [-1] }));
        Assert.Equal(Best.Schedule, search.Knowledge.Schedule);
        Assert.Equal(2, search.Knowledge.Bound);
    }

    [Fact]
    public void The_owner_works_out_the_bound_of_offered_prices_and_rounds_it_down()
    {
        var search = Start();
        search.Accept("negotiate", Best);

        search.Accept("prices", new Offer { Prices = [0.25] });

        Assert.Equal((1, StopReason.Optimal), (search.Knowledge.Bound, search.Verdict));
        Assert.Null(search.NextRound());
    }

    [Fact]
    public void A_bound_below_a_checked_schedule_is_a_fault_in_either_order()
    {
        var (first, second) = (Start(), Start());
        first.Accept("negotiate", Best);
        second.Accept("milp", new Offer { Bound = 0.5 });

        Assert.Throws<BoundFaultException>(() => first.Accept("milp", new Offer { Bound = 0.5 }));
        Assert.Throws<BoundFaultException>(() => second.Accept("negotiate", Best));
    }

    [Fact]
    public void A_target_gap_stops_the_search_without_calling_it_optimal()
    {
        var search = Start(new SolveOptions { Gap = 0.5 });

        search.Accept("negotiate", Best);

        Assert.Equal((StopReason.Gap, false), (search.Verdict, search.ToResult("").IsOptimal));
    }

    [Fact]
    public void Time_runs_only_while_a_round_does_and_goes_on_after_a_restore()
    {
        var search = Start(new SolveOptions { TimeLimit = TimeSpan.FromSeconds(5), Strategies = ["negotiate"] });
        clock.Advance(100);
        var (one, two) = (search.NextRound(), search.NextRound());
        clock.Advance(3);
        search.EndRound(one.Id, RoundOutcome.Completed);
        clock.Advance(2);
        search.Abandon(two.Id);
        clock.Advance(100);

        var longer = new InstanceSearch(
            Rivals, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(6) }, search.Snapshot(), clock);

        Assert.Equal((5, StopReason.Time), (search.Spent.TotalSeconds, search.Verdict));
        Assert.Equal(1, longer.NextRound().Budget.TotalSeconds);
    }

    [Fact]
    public void Prices_go_first_and_the_others_wait_for_them()
    {
        var search = Start();

        var first = search.NextRound();
        Assert.Null(search.NextRound());
        search.EndRound(first.Id, RoundOutcome.Exhausted);

        Assert.Equal(("prices", "negotiate"), (first.Strategy, search.NextRound().Strategy));
    }

    [Theory]
    [InlineData("Declined", 1)]
    [InlineData("Deferred", 1)]
    [InlineData("Crashed", 5)]
    public void A_lone_strategy_that_cannot_work_exhausts_the_search(string end, int expectedRounds)
    {
        var search = Start(new SolveOptions { Strategies = ["milp"] });
        var rounds = 0;
        for (; search.NextRound() is { } order; rounds++)
        {
            search.EndRound(order.Id, new RoundOutcome(Enum.Parse<RoundEnd>(end)));
        }

        Assert.Equal((expectedRounds, StopReason.Exhausted), (rounds, search.Verdict));
    }

    [Fact]
    public void A_subproblem_closed_against_a_schedule_that_never_arrived_stays_open()
    {
        var search = Start(new SolveOptions { Strategies = ["split"] });

        search.EndRound(search.NextRound().Id, RoundOutcome.Completed with { Parts = [], Cutoff = 1 });

        Assert.Equal((1, 2), (search.OpenSubproblems, search.Knowledge.Bound));
    }

    [Fact]
    public void A_search_that_ends_because_its_strategies_wait_for_a_narrower_gap_says_so()
    {
        var search = Start(new SolveOptions { Strategies = ["milp"] });

        search.EndRound(search.NextRound().Id, RoundOutcome.Deferred);

        Assert.Equal(StopReason.Exhausted, search.Verdict);
        Assert.StartsWith("milp cannot start", Assert.Single(search.ToResult("").Provenance.Notes));
    }

    private InstanceSearch Start(SolveOptions options = null) =>
        new(Rivals, options ?? new SolveOptions(), null, clock);

    private sealed class ManualClock : TimeProvider
    {
        private long now;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => now;

        public void Advance(int seconds) => now += seconds;
    }
}
