using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine;
using GeoCape.Solvers.Engine.ArcFlow;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Native;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Replanning;

/// <summary>Of the schedules that gain as much as a given one, finds that closest to a previous plan.</summary>
internal sealed class LeastChange
{
    private const int MostVariables = 30_000;

    /// <summary>Beside its budget, for moving single scenes and for starting the solver.</summary>
    private static readonly TimeSpan Preparation = TimeSpan.FromSeconds(0.8);

    private readonly Problem problem;
    private readonly HashSet<Placement> previous;
    private Placement[] best;
    private double gain;

    private LeastChange(Problem problem, Placement[] schedule, Placement[] previous)
    {
        (this.problem, this.previous) = (problem, [.. previous]);
        (best, gain) = (schedule, ScheduleRules.Gain(problem, schedule));
    }

    /// <summary>A schedule of no less gain with the fewest additions and drops found within the budget.</summary>
    public static Placement[] Apply(
        Problem problem, Placement[] schedule, Placement[] previous, double[]? prices, TimeSpan budget,
        CancellationToken cancellation)
    {
        var search = new LeastChange(problem, schedule, previous);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(budget < TimeSpan.FromDays(1) ? budget + Preparation : Timeout.InfiniteTimeSpan);
        using var interruption = new Interruption(limit.Token);
        try
        {
            var space = SearchSpace.Whole(problem);
            if (!search.IsClosest(space))
            {
                search.MoveSingleScenes(space);
            }

            if (!search.IsClosest(space))
            {
                var start = SharedPrices.Known(space, prices, null) ?? new float[space.Timeline.Cells];
                var refined = new PriceSearch(space, start, Pace.Quick)
                    .Run(300, 0, () => limit.IsCancellationRequested);
                search.SolveExactly(new PricedSpace(space, refined.Best), budget, limit.Token);
            }
        }
        catch (Exception failure) when (failure
            is TooLargeException or SolverCrashException or OperationCanceledException)
        {
            // The schedule in hand is as good; only the preference is lost.
        }

        return search.best;
    }

    private int Changes(Placement[] schedule) => previous.Count + schedule.Sum(o => previous.Contains(o) ? -1 : 1);

    /// <summary>Whether nothing was added, and nothing dropped that could have stayed.</summary>
    private bool IsClosest(SearchSpace space) => best.All(o => previous.Contains(o) || space.Pins.Contains(o))
        && !previous.Except(best).Any(o => problem.Scenes[o.Scene].Fits(o.Slot, o.Mode));

    private void Consider(Placement[] found)
    {
        var (schedule, foundGain) = (ScheduleRules.WithoutIsolated(problem, found), ScheduleRules.Gain(problem, found));
        var isBetter = Tolerance.Exceeds(foundGain, gain)
            || (!Tolerance.Exceeds(gain, foundGain) && Changes(schedule) < Changes(best));
        if (isBetter && ScheduleRules.FindFault(problem, schedule) is null)
        {
            (best, gain) = (schedule, Math.Max(gain, foundGain));
        }
    }

    /// <summary>Replans one scene at a time, slightly rewarding its previous observations. Suits any size.</summary>
    private void MoveSingleScenes(SearchSpace space)
    {
        const float nudge = 2e-5f;
        var nudged = space with { Tracks = [.. space.Tracks.Select(Nudge)] };
        var repair = new Repair(nudged, new Random(0));
        for (var changes = int.MaxValue; Changes(best) < changes;)
        {
            changes = Changes(best);
            repair.Run(Chains.Of(nudged, best));
            Consider(repair.Schedule);
        }

        Track Nudge(Track track)
        {
            float[] mask = [.. track.Mask];
            foreach (var node in track.FreeNodes())
            {
                mask[track.Node(node.Slot - track.First, node.Mode)] = previous.Contains(node) ? nudge : -nudge;
            }

            return track with { Mask = mask };
        }
    }

    private void SolveExactly(PricedSpace priced, TimeSpan budget, CancellationToken cancellation)
    {
        if (ArcFlowModel.Reaching(priced, gain, MostVariables) is not { } model)
        {
            return;
        }

        // One unit of gain outweighs all the changes that could be saved, so the optimum loses no gain.
        new GainScale(priced.Space.Problem, NativeEngine.Highs).Rescale(model.Model);
        var (objective, weight) = (model.Model.Objective, Changes(best) + 1);
        for (var variable = 0; variable < objective.Count; variable++)
        {
            objective[variable] *= weight;
        }

        foreach (var (variable, observation) in model.Observations)
        {
            objective[variable] = previous.Contains(observation) ? 1 : -1;
        }

        using var native = new SolverProcess();
        native.Solve(
            new NativeRequest(NativeEngine.Highs, model.Model, budget, 0)
            {
                Hint = model.ToValues(best),
                OnSolution = values => Consider(model.ToSchedule(values)),
            },
            cancellation);
    }
}
