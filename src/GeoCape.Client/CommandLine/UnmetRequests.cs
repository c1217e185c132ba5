using GeoCape.Core;
using GeoCape.Core.Model;
using GeoCape.Core.Requests;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;

namespace GeoCape.Client.CommandLine;

/// <summary>Says what a feasible plan falls short of.</summary>
internal static class UnmetRequests
{
    /// <summary>The report lists them all.</summary>
    private const int MostWarnings = 10;

    /// <summary>Names each required request that is not met, and why.</summary>
    /// <returns>The exit code.</returns>
    public static int Report(Instance instance, SolveResult result)
    {
        var missed = instance.Requests.Any(request => request.IsRequired)
            ? MissedRequests.Of(new Problem(instance), result).FindAll(one => one.Request.IsRequired)
            : [];
        missed.ForEach(one => Errors.Report($"{instance.Name}: {one}"));
        return missed.Count > 0 ? ExitCode.RequestUnmet : ExitCode.Done;
    }

    /// <summary>Names the other requests that are not met, and the quotas.</summary>
    public static void WarnOfTheRest(Problem problem, SolveResult result)
    {
        var missed = MissedRequests.Of(problem, result).FindAll(one => !one.Request.IsRequired);
        missed.Take(MostWarnings).ToList().ForEach(one => Errors.Warn($"{one}"));
        if (missed.Count > MostWarnings)
        {
            Errors.Warn($"{missed.Count - MostWarnings:N0} more requests are not met");
        }

        var visits = result.Observations.ToLookup(seen => seen.Scene);
        var lacking = problem.Instance.Scenes.Where(scene => visits[scene.Id].Count() < scene.Quota?.Visits)
            .Select(scene =>
                $"{TerminalText.Quote(scene.Id)} ({visits[scene.Id].Count()} of {scene.Quota!.Visits} visits)")
            .ToList();
        if (lacking.Count > 0)
        {
            Errors.Warn($"the quota is missed for {Wording.Some(lacking, MostWarnings)}");
        }
    }
}
