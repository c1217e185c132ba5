using GeoCape.Core.Checking;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using static GeoCape.Core.TerminalText;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Requests;

/// <summary>
/// Says why requests are missed. It narrows a request's starts by one rule after another, and names the first that
/// leaves too few. Where none does, the request lost to the rest of the plan.
/// </summary>
internal sealed class MissedRequests
{
    private readonly Problem problem;
    private readonly Placement[] schedule;
    private readonly bool isOptimal;
    private readonly Occupancy fixedOnes, all;

    private MissedRequests(Problem problem, Placement[] schedule, bool isOptimal)
    {
        (this.problem, this.schedule, this.isOptimal) = (problem, schedule, isOptimal);
        (fixedOnes, all) = (new Occupancy(problem, problem.Fixed), new Occupancy(problem, schedule));
    }

    /// <param name="problem">The instance.</param>
    /// <param name="result">A feasible plan for it.</param>
    public static List<MissedRequest> Of(Problem problem, SolveResult result)
    {
        Placement[] schedule = [.. result.Observations.Select(seen => problem.ToPlacement(seen)!.Value)];
        var missed = problem.Requests.Zip(ScheduleRules.Missing(problem, schedule))
            .Where(one => one.Second > 0).ToList();
        if (missed.Count == 0)
        {
            return [];
        }

        var reasons = new MissedRequests(problem, schedule, result.IsOptimal);
        return missed.ConvertAll(one => new MissedRequest(one.First, one.Second, reasons.Why(one.First)));
    }

    private string Why(RequestRules request)
    {
        var scene = problem.Scenes[request.Scene];
        var starts = (
            from mode in Enumerable.Range(0, scene.Modes.Length)
            let open = SlotRange.Intersect(scene.Modes[mode].Open, [new(request.First, request.Last)])
            from range in SlotRange.Starts(open, scene.Modes[mode].Duration)
            from slot in Enumerable.Range(range.First, range.Length)
            select new Placement(request.Scene, slot, mode)).ToList();
        if (Fitting(starts) is var fitting && fitting < request.Wanted)
        {
            var closed = ClosedTime.Describe(problem.Instance, request);
            if (closed is not null && SlotRange.Intersect(scene.Open, [new(request.First, request.Last)]) is [])
            {
                return closed;
            }

            var lack = fitting == 0
                ? "no open stretch of its time is long enough"
                : $"only {fitting:N0} {(request.Wanted < request.Visits ? "more " : "")}can be made "
                    + $"{Count(scene.Gain.MinSeparation, "slot")} apart in its time";
            return closed is null ? lack : $"{lack}; {closed}";
        }

        var best = starts.Max(scene.QualityOf);
        if (!Narrow(request.IsServedBy))
        {
            return starts.Count == 0
                ? $"the best quality in its time is {Amount(best)}, "
                    + $"below its minQuality of {Amount(request.MinQuality)}"
                : $"too little of its time reaches its minQuality of {Amount(request.MinQuality)}";
        }

        if (scene.MaxVisits - scene.Fixed.Length < request.Wanted)
        {
            return $"the maxVisits of {Quote(scene.Id)} is {scene.MaxVisits:N0}"
                + (scene.Fixed.Length > 0 ? $", with {scene.Fixed.Length:N0} past or fixed" : "");
        }

        if (!Narrow(start => !fixedOnes.InTheWayOf(start).Any()
            && Array.TrueForAll(scene.Fixed, pin => Math.Abs(pin.Slot - start.Slot) >= scene.Gain.MinSeparation)))
        {
            return "past, frozen or pinned observations are in its way";
        }

        foreach (var budget in problem.Budgets.Where(one => one.First <= request.Last && request.First <= one.Last))
        {
            if (!Narrow(start => budget.Use(start) <= budget.Left)
                || starts.Min(budget.Use) * request.Wanted > budget.Left)
            {
                return $"{budget.Name} has {budget.Left:N0} left to plan with, which is too little";
            }
        }

        return WhyOutbid(request, starts);

        bool Narrow(Func<Placement, bool> keeps)
        {
            starts.RemoveAll(start => !keeps(start));
            return Fitting(starts) >= request.Wanted;
        }
    }

    /// <summary>How many of a scene's starts can all be taken, when each time the one that frees it first is.</summary>
    private int Fitting(List<Placement> starts)
    {
        var (count, free) = (0, 0L);
        foreach (var start in starts.OrderBy(FreeAfter))
        {
            if (start.Slot >= free)
            {
                (count, free) = (count + 1, FreeAfter(start));
            }
        }

        return count;

        long FreeAfter(Placement start) =>
            Math.Max(problem.End(start), (long)start.Slot + problem.Scenes[start.Scene].Gain.MinSeparation);
    }

    private string WhyOutbid(RequestRules request, List<Placement> starts)
    {
        var spent = problem.Budgets.Zip(ScheduleRules.Used(problem, schedule))
            .Where(one => starts.TrueForAll(start => one.First.Use(start) > one.First.Limit - one.Second))
            .Select(one => one.First).ToList();
        var rivals = starts.SelectMany(all.InTheWayOf)
            .Union(schedule.Where(seen => seen.Scene == request.Scene || spent.Exists(budget => budget.Use(seen) > 0)))
            .SelectMany(seen => problem.RequestsOf[seen.Scene].Select(at => problem.Requests[at])
                .Where(other => other != request && other.IsServedBy(seen) && !request.IsServedBy(seen)))
            .Distinct().OrderByDescending(other => other.Penalty).Select(other => Quote(other.Id)).ToList();
        var contest = $"it competes for {(spent.Count > 0 ? spent[0].Name : "time")} with "
            + (rivals.Count > 0 ? $"the request{(rivals.Count > 1 ? "s" : "")} {Some(rivals)}" : "other observations");
        return isOptimal
            ? $"{contest}, and no plan that meets it gains more at its penalty of {Amount(request.Penalty)}"
            : $"{contest}, and the search ended with a gap, so a longer one may yet meet it";
    }
}
