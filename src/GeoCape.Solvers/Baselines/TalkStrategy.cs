using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Baselines;

/// <summary>One of the talk's models of a whole instance, with the incumbent as its hint.</summary>
/// <param name="Request">Lacks only its time limit, seed and listeners.</param>
/// <param name="Scale">How the objective counts gain.</param>
/// <param name="Decode">A solution's schedule; null for a relaxation, whose solutions are not schedules.</param>
internal sealed record TalkModel(NativeRequest Request, GainScale Scale, Func<double[], Placement[]>? Decode)
{
    /// <summary>Why a model that otherwise gives schedules gives none for this instance.</summary>
    public string? Shortfall { get; init; }
}

/// <summary>Builds a model if it fits in memory, solves it for the round, and offers what it finds.</summary>
internal abstract class TalkStrategy : IStrategy
{
    private const double GiB = 1 << 30;

    /// <summary>
    /// Every core may hold such a model, and a search grows well beyond the model that it starts from.
    /// </summary>
    private static double AllowedBytes =>
        Math.Min(4 * GiB, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0 / Environment.ProcessorCount);

    /// <summary>A second round of one MILP at the same time would repeat the first one's bounds.</summary>
    public static StrategySpec OnHighs(string name, Func<IStrategy> create) =>
        new(name, create) { FirstRound = 10, LongestRound = 3600, Parallel = 1 };

    public RoundOutcome Run(Round round)
    {
        if (round.Problem.IsMission || Array.Exists(round.Problem.Scenes, HasModeWindows))
        {
            return RoundOutcome.Declined("it cannot model instruments, budgets, requests, changes or a mode's windows");
        }

        if (!Array.TrueForAll(round.Problem.Scenes, scene => scene.IsPlain))
        {
            return RoundOutcome.Declined("it cannot model graded quality, visit values, quotas or limits on visits");
        }

        if (EstimateBytes(round.Problem) is var bytes && bytes > AllowedBytes)
        {
            return RoundOutcome.Declined(
                $"the model would need about {bytes / GiB:0.0} GiB of memory, "
                + $"and a core may use {AllowedBytes / GiB:0.0} GiB");
        }

        var model = Build(round.Problem, round.Knowledge.Schedule);
        var (request, scale, decode) = model;
        request = request with
        {
            OnBound = bound => round.Offer(new Offer { Bound = scale.ToBound(bound) }),
            OnSolution = decode is null ? null : values => round.Offer(new Offer { Schedule = decode(values) }),
        };
        var outcome = round.Solve(request) switch
        {
            NativeEnd.Optimal => RoundOutcome.Exhausted,
            NativeEnd.Unfinished => RoundOutcome.Completed,
            _ => throw new SolverCrashException("the solver found no solution of a model that the incumbent solves"),
        };
        return outcome with { Message = model.Shortfall };
    }

    /// <summary>The solver's memory, from counts alone: nothing of the model's size is allocated.</summary>
    public abstract double EstimateBytes(Problem problem);

    /// <param name="problem">The instance.</param>
    /// <param name="incumbent">By slot, and with no isolated observation.</param>
    public abstract TalkModel Build(Problem problem, Placement[] incumbent);

    private static bool HasModeWindows(SceneRules scene) =>
        Array.Exists(scene.Modes, mode => !mode.Open.SequenceEqual(scene.Open));
}
