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
        var kept = before.Observations.Intersect(after.Observations).ToList();
        var added = after.Observations.Except(kept).ToList();
        var dropped = before.Observations.Except(kept).ToList();
        var pins = problem.Instance.Fixed.ToHashSet();
        var changes = dropped.Select(seen => (Sign: '-', Seen: seen, Why: WhyDropped(replan, seen)))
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
        yield return $"From {Slot(problem.Instance, now)}: kept {kept.Count} ({past} past, {kept.Count - past} ahead), "
            + $"added {added.Count}, dropped {dropped.Count}.";
        if (replan.Request.FrozenUntil > now)
        {
            var frozen = kept.Count(seen => seen.Slot < replan.Request.FrozenUntil) - past;
            yield return $"Frozen until {Slot(problem.Instance, replan.Request.FrozenUntil)}, "
                + $"with {Count(frozen, "observation")}.";
        }

        yield return Gains(replan, after);
    }

    /// <summary>Plans are compared before the cost of their changes, as each counts those from another plan.</summary>
    private static string Gains(Replan replan, SolveResult after)
    {
        var (problem, before) = (replan.Problem, replan.Previous.Result);
        var cost = ChangeCost(replan.Instance, after.Observations);
        var (had, has) = (before.Gain + ChangeCost(replan.Previous.Instance, before.Observations), after.Gain + cost);
        var salvaged = ScheduleRules.Gain(problem, replan.Salvaged)
            + ChangeCost(replan.Instance, [.. replan.Salvaged.Select(problem.ToObservation)]);
        var change = Tolerance.AreEqual(has, had) ? 0 : has - had;
        return $"Gain {Amount(had)} -> {Amount(has)} ({(change < 0 ? "" : "+")}{Amount(change)}), "
            + (cost > 0 ? $"or {Amount(after.Gain)} after changes that cost {Amount(cost)}, " : "")
            + (after.IsOptimal ? "optimal." : $"within {Percent(after.Gap)} of the best possible.")
            + (!Tolerance.Closes(has, salvaged)
                ? $" What was still feasible of the previous plan gains {Amount(salvaged)}."
                : "");
    }

    private static double ChangeCost(Instance? instance, IReadOnlyList<Observation> schedule) =>
        instance?.Changes is var (cost, from)
            ? cost * (schedule.Except(from).Count() + from.Except(schedule).Count())
            : 0;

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

    private static string? WhyDropped(Replan replan, Observation seen)
    {
        var (problem, placement) = (replan.Problem, replan.Problem.ToPlacement(seen)!.Value);
        var scene = problem.Scenes[placement.Scene];
        return seen.Slot < replan.Request.Now ? "failed"
            : scene.Fits(placement.Slot, placement.Mode)
                ? scene.Fixed.Length == scene.MaxVisits ? "its maxVisits is reached" : Dimmed(problem, seen)
            : Outage.AnyCovers([.. Outage.Of(replan.Instance)], seen, replan.Instance) ? "blocked"
            : replan.HasNoForecast(seen) ? "no forecast"
            : "no longer observable";
    }
}
