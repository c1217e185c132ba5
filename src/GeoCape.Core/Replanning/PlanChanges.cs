using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Replanning;

/// <summary>What a replan kept, added and dropped, as lines for a terminal.</summary>
internal static class PlanChanges
{
    /// <param name="problem">The derived instance.</param>
    /// <param name="now">The first slot that was planned anew.</param>
    /// <param name="before">The previous result.</param>
    /// <param name="after">The new one.</param>
    /// <param name="salvagedGain">What the still feasible part of the previous plan earns.</param>
    public static IEnumerable<string> Lines(
        Problem problem, int now, SolveResult before, SolveResult after, double salvagedGain)
    {
        var kept = before.Observations.Intersect(after.Observations).ToList();
        var added = after.Observations.Except(kept).ToList();
        var dropped = before.Observations.Except(kept).ToList();
        var pins = problem.Instance.Fixed.ToHashSet();
        var changes = dropped.Select(seen => (Sign: '-', Seen: seen, Why: WhyDropped(problem, now, seen)))
            .Concat(added.Select(seen => (Sign: '+', Seen: seen, Why: pins.Contains(seen) ? "pinned" : null)));
        foreach (var (sign, seen, why) in changes.OrderBy(change => change.Seen.Slot))
        {
            yield return TerminalText.Safe(
                $"{sign} {Slot(problem.Instance, seen.Slot)}  {seen.Scene}"
                + (seen.Mode is null ? "" : $" in mode {seen.Mode}") + (why is null ? "" : $"  ({why})"));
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

    private static string? WhyDropped(Problem problem, int now, Observation seen)
    {
        var placement = problem.ToPlacement(seen)!.Value;
        var end = problem.End(placement);
        return seen.Slot < now ? "failed"
            : problem.Scenes[placement.Scene].Fits(placement.Slot, placement.Mode) ? null
            : problem.Instance.Blocked.Any(block => block.First < end && seen.Slot <= block.Last) ? "blocked"
            : "no longer observable";
    }
}
