using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Primal.Ordering;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Strategies;

public sealed class OrderTests
{
    [Fact]
    public void Every_order_is_feasible_and_knows_its_gain()
    {
        var moved = 0;
        foreach (var seed in Enumerable.Range(0, 300))
        {
            // Long days, so that most moves leave some of the day untouched on both sides.
            var instance = seed % 2 == 0 ? RandomInstances.Extended(seed, 6, 80) : RandomInstances.Valued(seed, 6, 60);
            var (problem, random) = (new Problem(instance), new Random(seed));
            if (SearchSpace.Whole(problem) is var space && !Sequence.Suits(space))
            {
                continue;
            }

            var sequence = new Sequence(space);
            var (moves, pinned) = (new Moves(sequence, 4, random), ScheduleRules.Gain(problem, problem.Fixed));
            for (var move = 0; move < 400; move++)
            {
                if (moves.Try(0.2))
                {
                    Assert.Null(ScheduleRules.FindFault(problem, sequence.Schedule));
                    Assert.Equal(ScheduleRules.Gain(problem, sequence.Schedule),
                        pinned + (sequence.Total * space.Scale), 1e-9);
                    moved++;
                }
            }

            var schedule = sequence.Schedule;
            sequence.Load(schedule);
            Assert.True(sequence.Replace(0, sequence.Count, sequence.Entries.ToArray(), -1e-9));
            Assert.Equal(schedule, sequence.Schedule);
        }

        Assert.InRange(moved, 10_000, int.MaxValue);
    }

    [Fact]
    public void Alone_it_nearly_always_finds_the_optimum()
    {
        using var native = new SolverProcess();
        var trials =
            RandomTours.Instances(150).Select(instance => new StrategyTrial(instance, native, "order").Run(rounds: 1));

        Assert.InRange(trials.Count(trial => trial.Search.Knowledge.Gain >= trial.Optimum * (1 - 1e-6)), 144, 150);
    }
}
