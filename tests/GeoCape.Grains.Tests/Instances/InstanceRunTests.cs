using GeoCape.Core;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Instances;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Tests.Support;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Grains.Tests.Instances;

public sealed class InstanceRunTests
{
    private static readonly Ticket First =
        new("", 1, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(5), Strategies = ["split"] }, null, 0);

    private readonly ManualClock clock = new();

    [Fact]
    public void A_lost_worker_gives_back_its_time_and_its_subproblem_and_cannot_close_it_later()
    {
        var run = Open();
        var lost = run.Next(First).Order;
        clock.Advance(1);
        run.Hear(lost.Id);

        clock.Advance(30);
        Assert.Null(run.Checkpoint().Summary.Verdict);
        run.DropLostRounds();
        var turn = run.Next(First);
        run.Take(new RoundReport(lost.Id, "split", [Toy.Fair], RoundOutcome.Completed with { Parts = [] }), true);

        Assert.Equal(TimeSpan.FromSeconds(4), turn.Remaining);
        Assert.Empty(turn.Order.Subproblem.Decisions);
        Assert.Equal((3.0, 6.0), (run.Knowledge.Gain, run.Knowledge.Bound));
    }

    [Fact]
    public void A_halted_epoch_gets_no_round_but_the_next_one_does()
    {
        var run = Open();
        var round = run.Next(First).Order.Id;

        run.Halt(1);

        Assert.False(run.IsRunning(round));
        Assert.Null(run.Next(First).Order);
        Assert.NotNull(run.Next(First with { Epoch = 2 }).Order);
    }

    [Fact]
    public void Another_seed_keeps_what_is_known_and_has_the_whole_time_limit()
    {
        var run = Open(After(Toy.Fair, RoundOutcome.Exhausted));
        Assert.Equal(Leaving.Finished, run.Next(First with { Epoch = 2 }).Leaving);

        var turn = run.Next(First with { Epoch = 3, Options = First.Options with { Seed = 1 } });

        Assert.Equal((3.0, TimeSpan.FromSeconds(5)), (turn.Knowledge.Gain, turn.Remaining));
    }

    [Fact]
    public void Another_release_keeps_what_is_known_but_not_what_the_strategies_remembered()
    {
        var run = Open(After(Toy.Fair, RoundOutcome.Exhausted with { Memory = [1, 2] }) with { Release = "0.0.1" });

        var turn = run.Next(First with { Epoch = 2 });

        Assert.Equal((3.0, TimeSpan.FromSeconds(3)), (turn.Knowledge.Gain, turn.Remaining));
        Assert.Empty(turn.Order.Memory);
        Assert.Equal(ProductVersion.Text, run.Checkpoint().Release);
    }

    [Fact]
    public void A_proof_keeps_the_options_and_the_release_that_made_it()
    {
        var run = Open(After(Toy.Proof, RoundOutcome.Completed) with { Release = "0.0.1" });

        Assert.Null(run.Next(First with { Epoch = 2, Options = new SolveOptions { Seed = 7 } }).Order);

        var stored = run.Checkpoint();
        Assert.Equal((StopReason.Optimal, 0, "0.0.1"), (stored.Summary.Verdict, stored.Options.Seed, stored.Release));
    }

    [Fact]
    public void Core_seconds_add_up_over_cores_and_restarts_and_each_improvement_has_its_own()
    {
        var ticket = First with { Options = First.Options with { Strategies = ["negotiate"] } };
        var run = Open();
        var (one, other) = (run.Next(ticket).Order.Id, run.Next(ticket).Order.Id);
        clock.Advance(1);
        run.Take(new RoundReport(one, "negotiate", [Toy.Poor], RoundOutcome.Completed), isLast: true);
        clock.Advance(1);
        run.Take(new RoundReport(other, "negotiate", [], RoundOutcome.Completed), isLast: true);

        run = Open(run.Checkpoint());
        var third = run.Next(ticket).Order.Id;
        clock.Advance(1);
        run.Take(new RoundReport(third, "negotiate", [Toy.Fair], null), isLast: false);
        var improved = clock.GetUtcNow();
        clock.Advance(0.5);

        var (summary, steps) = (run.Checkpoint().Summary, run.Checkpoint().Improvements);
        Assert.Equal((3.5, 4.5), (summary.Seconds, summary.CoreSeconds));
        Assert.Equal((improved, 3.0), (summary.LastImproved, summary.LastImprovedSeconds));
        Assert.Equal([(1, 2), (3, 4)], steps.Select(step => (step.Seconds, step.CoreSeconds.Value)));
    }

    private InstanceRun Open(StoredSearch stored = null) => new(new Problem(Toy.Instance()), stored, clock);

    /// <summary>What is stored after one round of two seconds.</summary>
    private StoredSearch After(Offer offer, RoundOutcome outcome)
    {
        var run = Open();
        var round = run.Next(First).Order.Id;
        clock.Advance(2);
        run.Take(new RoundReport(round, "split", [offer], outcome), isLast: true);
        return run.Checkpoint();
    }
}
