using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Mip.ArcFlow;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Mip.ArcFlow;

public sealed class ReductionTests
{
    [Fact]
    public void Every_schedule_that_reaches_the_target_is_a_solution_of_the_reduced_model_at_its_own_gain()
    {
        var (kept, removed) = (0, 0);
        for (var seed = 0; seed < 200; seed++)
        {
            var instance = (seed % 4) switch
            {
                0 => RandomInstances.Plain(seed / 4, 3, 10),
                1 => RandomInstances.Extended(seed / 4, 3, 11),
                _ => RandomInstances.Valued(seed, 3, 9),
            };
            var problem = new Problem(instance);
            var space = SearchSpace.Whole(problem);
            var search = new VolumeAlgorithm(space, new float[space.Timeline.Cells], Pace.Quick)
                .Run(seed % 3 == 0 ? 30 : 600, 0, () => false);
            var priced = new ReducedCosts(space, search.Best);
            var schedules = Exhaustive.Schedules(instance).ToList();
            var target = schedules.Max(found => found.Gain) * (seed % 5 == 0 ? 0.8 : 1);
            var model = ArcFlowModel.Reaching(priced, target, int.MaxValue);
            var free = priced.Reduce(target).Tracks.SelectMany(track => track.FreeNodes()).ToHashSet();
            removed += space.Tracks.Sum(track => track.FreeNodes().Count()) - free.Count;

            foreach (var (observations, gain) in schedules.Where(found => found.Gain >= target).Take(100))
            {
                var schedule = ScheduleRules.WithoutIsolated(
                    problem, observations.Select(o => problem.ToPlacement(o).Value)
                        .Where(at => problem.Worth.OfScene[at.Scene] > 0 || problem.Fixed.Contains(at)));
                Assert.Subset(free, schedule.Except(problem.Fixed).ToHashSet());
                var values = model.ToValues(schedule);
                Assert.NotNull(values);
                Assert.Equal(gain, ObjectiveOfFeasible(model.Model, values), 1e-9);
                kept++;
            }
        }

        Assert.True(kept > 1000 && removed > 200, $"kept {kept} schedules and removed {removed} nodes");
    }

    private static double ObjectiveOfFeasible(LinearModel model, double[] values)
    {
        for (var row = 0; row < model.RowCount; row++)
        {
            var terms = Enumerable.Range(model.RowStarts[row], model.RowStarts[row + 1] - model.RowStarts[row]);
            var sum = terms.Sum(term => model.Coefficients[term] * values[model.Columns[term]]);
            Assert.InRange(sum, model.RowLower[row], model.RowUpper[row]);
        }

        return model.Offset + model.Objective.Zip(values, (gain, value) => gain * value).Sum();
    }
}
