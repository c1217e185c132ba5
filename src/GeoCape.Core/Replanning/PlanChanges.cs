using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Replanning;

/// <summary>What a replan kept, added and dropped, as lines for a terminal.</summary>
internal static class PlanChanges
{
    public static IEnumerable<string> Lines(Replan replan, SolveResult after)
    {
        var (problem, now, before) = (replan.Problem, replan.Request.Now, replan.Previous.Result);
        var salvagedGain = ScheduleRules.Gain(problem, replan.Salvaged);
        var kept = before.Observations.Intersect(after.Observations).ToList();
        var added = after.Observations.Except(kept).ToList();
        var dropped = before.Observations.Except(kept).ToList();
        var pins = problem.Instance.Fixed.ToHashSet();
        var changes = dropped.Select(seen => (Sign: '-', Seen: seen, Why: WhyDropped(problem, now, seen)))
            .Concat(added.Select(seen =>
                (Sign: '+', Seen: seen, Why: pins.Contains(seen) ? "pinned" : Dimmed(problem, seen))));
        foreach (var (sign, seen, why) in changes.OrderBy(change => change.Seen.Slot))
        {
            yield return TerminalText.Safe(
                $"{sign} {Slot(problem.Instance, seen.Slot)}  {seen.Scene}"
                + (seen.Mode is null ? "" : $" in mode {seen.Mode}") + (why is null ? "" : $"  ({why})"));
        }

        foreach (var line in Doubts(problem, now).Concat(Quotas(problem, before, after)))
        {
            yield return line;
        }

        var past = kept.Count(seen => seen.Slot < now);
        var change = Tolerance.AreEqual(after.Gain, before.Gain) ? 0 : after.Gain - before.Gain;
        yield return $"From {Slot(problem.Instance, now)}: kept {kept.Count} ({past} past, {kept.Count - past} ahead), "
            + $"added {added.Count}, dropped {dropped.Count}.";
        yield return $"Gain {Amount(before.Gain)} -> {Amount(after.Gain)} ({(change < 0 ? "" : "+")}{Amount(change)}), "
            + (after.IsOptimal ? "optimal." : $"within {Percent(after.Gap)} of the best possible.")
            + (!Tolerance.Closes(after.Gain, salvagedGain)
                ? $" What was still feasible of the previous plan gains {Amount(salvagedGain)}."
                : "");
    }

    /// <summary>The past observations that count for something other than the user may think.</summary>
    private static IEnumerable<string> Doubts(Problem problem, int now)
    {
        var past = problem.Fixed.Where(seen => seen.Slot < now).ToList();
        var blind = past.FindAll(seen => problem.Scenes[seen.Scene].QualityOf(seen) == 0);
        if (blind.Count > 0)
        {
            yield return $"Past, and now of quality 0: {Marks(blind)}. --failed frees a scene to try again.";
        }

        if (problem.Instance.Scenes.Any(scene => scene.Quality.Count > 0))
        {
            var known = problem.Instance.Scenes.Select(PastQuality.Known).ToList();
            var unknown = past.FindAll(seen =>
                SlotRange.Subtract([new(seen.Slot, problem.End(seen) - 1)], known[seen.Scene]).Length > 0);
            if (unknown.Count > 0)
            {
                yield return $"Past, outside this forecast, and so counted as clear: {Marks(unknown)}.";
            }
        }

        string Marks(List<Placement> some) =>
            Some(some.ConvertAll(seen => $"{TerminalText.Safe(problem.Scenes[seen.Scene].Id)}@{seen.Slot}"));
    }

    private static IEnumerable<string> Quotas(Problem problem, SolveResult before, SolveResult after)
    {
        var quotas = problem.Instance.Scenes.Where(scene => scene.Quota?.Visits > 0).ToArray();
        if (quotas.Length > 0)
        {
            var (had, has) = (Met(before), Met(after));
            var lost = had.Except(has).Select(TerminalText.Quote).ToList();
            yield return $"Quotas met {had.Count} -> {has.Count} of {quotas.Length}"
                + (lost.Count > 0 ? $"; no longer for {Some(lost)}." : ".");
        }

        List<string> Met(SolveResult result)
        {
            var visits = result.Observations.ToLookup(seen => seen.Scene);
            return [.. quotas.Where(one => visits[one.Id].Count() >= one.Quota!.Visits).Select(one => one.Id)];
        }
    }

    /// <summary>An observation's quality, where the new forecast lowers it.</summary>
    private static string? Dimmed(Problem problem, Observation seen)
    {
        var at = problem.ToPlacement(seen)!.Value;
        var quality = problem.Scenes[at.Scene].QualityOf(at);
        return quality < problem.Scenes[at.Scene].Modes[at.Mode].Quality ? $"quality {Amount(quality)}" : null;
    }

    private static string? WhyDropped(Problem problem, int now, Observation seen)
    {
        var placement = problem.ToPlacement(seen)!.Value;
        var (scene, end) = (problem.Scenes[placement.Scene], problem.End(placement));
        return seen.Slot < now ? "failed"
            : scene.Fits(placement.Slot, placement.Mode)
                ? scene.Fixed.Length == scene.MaxVisits ? "its maxVisits is reached" : Dimmed(problem, seen)
            : problem.Instance.Blocked.Any(block => block.First < end && seen.Slot <= block.Last) ? "blocked"
            : "no longer observable";
    }
}
