using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Core.Replanning;

/// <summary>A replan that is ready to be solved: its instance, and what is left of the plan that it follows.</summary>
internal sealed class Replan
{
    /// <param name="forecast">The whole day, as the newest forecast has it.</param>
    /// <param name="previous">The plan to change.</param>
    /// <param name="request">The moment, and the user's marks.</param>
    /// <param name="source">Names the forecast in messages.</param>
    /// <exception cref="BadInputException">The three do not fit together, or the forecast is stale.</exception>
    public Replan(Instance forecast, FollowedPlan previous, ReplanRequest request, string source = "the forecast")
    {
        (Previous, Request) = (previous, request);
        RefuseGoingBack(forecast);
        if (previous.Instance is { } earlier)
        {
            var carried = CarryOver.Apply(forecast, earlier, request.Now, request.Release);
            if (!request.Release && Derivation.IsDerived(earlier) && earlier.Earliest > request.FirstFreeSlot)
            {
                // What was frozen may have been sent to the spacecraft already.
                Request = request with { FrozenUntil = earlier.Earliest };
            }

            NoteWhatIsKept(forecast, carried, Request != request);
            forecast = carried;
        }
        else if (previous.Result.Provenance?.Parent is not null)
        {
            Warnings.Add($"{previous.Source}: its instance is not beside it, so no pin, block or failure carries over");
        }

        var claims = new ResultClaims(previous.Result) { Times = previous.Times };
        Derivation.CheckPrevious(forecast, claims, previous.Source);
        Problem = new Problem(Derivation.Derive(forecast, previous.Result.Observations, Request, source));
        CheckReach(source);
        Salvaged = Salvage.Of(Problem, previous.Result.Observations.Select(seen => Problem.ToPlacement(seen)!.Value));
        WarnOfMarks(forecast);
    }

    public FollowedPlan Previous { get; }

    /// <summary>With the freeze that carries over.</summary>
    public ReplanRequest Request { get; }

    public Problem Problem { get; }

    public Instance Instance => Problem.Instance;

    /// <summary>The part of the previous plan that is still feasible.</summary>
    public Placement[] Salvaged { get; }

    /// <summary>What carries over from the previous plan, in words.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What the user may not have meant, in words.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Whether an observation lies where the forecast was recorded to have no reading.</summary>
    public bool HasNoForecast(Observation seen) =>
        Problem.ToPlacement(seen) is { } at && Instance.Scenes[at.Scene].Closed.Any(closed =>
            closed.Reason == ClosedStretch.NoForecast && closed.First < Problem.End(at) && at.Slot <= closed.Last);

    private void RefuseGoingBack(Instance day)
    {
        var then = Previous.Result.Provenance?.Parent?.Now
            ?? (Previous.Instance is { } earlier ? Derivation.MomentOf(earlier) : null);
        if (Request.Now < then)
        {
            throw Refusal.Of(
                Previous.Source,
                $"this plan was made at {Wording.Slot(day, then.Value)}, and --now is before that, at "
                    + $"{Wording.Slot(day, Request.Now)}; what has been flown cannot be planned again, so give a "
                    + "later --now or an earlier result");
        }
    }

    /// <summary>Time with no reading is unobservable, so a stale forecast would wipe out the plan.</summary>
    private void CheckReach(string source)
    {
        var outages = Outage.Of(Instance).ToList();
        var ahead = Previous.Result.Observations
            .Where(seen => seen.Slot >= Instance.Earliest && !Outage.AnyCovers(outages, seen, Instance)).ToList();
        if (ahead.FindAll(HasNoForecast) is not [var first, ..] unread)
        {
            return;
        }

        var lack = $"no reading for {unread.Count:N0} of the {Wording.Count(ahead.Count, "observation")} ahead, the "
            + $"first of them {Quote(first.Scene)} at {Wording.Slot(Instance, first.Slot)}";
        Warnings.Add(2 * unread.Count <= ahead.Count
            ? $"the forecast has {lack}; they are dropped"
            : throw Refusal.Of(source, $"the forecast is stale or too short: it has {lack}. The previous plan stands; "
                + "give a newer forecast, the older one beside it, or --hold"));
    }

    private void NoteWhatIsKept(Instance forecast, Instance carried, bool keepsFreeze)
    {
        (int Count, string Noun)[] marks =
        [
            (carried.Fixed.Except(forecast.Fixed).Count(), "pin"),
            (Outage.Of(carried).Except(Outage.Of(forecast)).Count(outage => outage.Slots.Last >= Request.Now), "block"),
            (carried.Budgets.Count - forecast.Budgets.Count, "budget"),
            (carried.Requests.Count - forecast.Requests.Count, "request"),
        ];
        var kept = marks.Where(mark => mark.Count > 0).Select(mark => Wording.Count(mark.Count, mark.Noun))
            .Concat(keepsFreeze ? [$"the freeze until {Wording.Slot(forecast, Request.FrozenUntil)}"] : []).ToList();
        if (kept.Count > 0)
        {
            Notes.Add($"keeping {string.Join(" and ", kept)} of the previous plan, as --release is not given");
        }
    }

    private void WarnOfMarks(Instance forecast)
    {
        if (Request.Now > 0 && Array.TrueForAll(Problem.Scenes, scene => scene.Open.Length == 0))
        {
            Warnings.Add(
                $"no scene can be observed from slot {Request.FirstFreeSlot} on, so there is nothing left to plan");
        }

        foreach (var pin in Request.Pins.Select(pin => Problem.ToPlacement(pin)!.Value))
        {
            if (Problem.Scenes[pin.Scene] is var scene && pin.Slot >= Instance.Earliest
                && !scene.Fits(pin.Slot, pin.Mode))
            {
                Warnings.Add(
                    $"{Quote(scene.Id)} is pinned at slot {pin.Slot}, which is outside its windows or blocked");
            }
        }

        var outages = Derivation.NewOutages(forecast, Request);
        var lost = forecast.Fixed.Union(Previous.Result.Observations.Where(seen => seen.Slot < Request.FirstFreeSlot))
            .Except(Instance.Fixed).Where(seen => Outage.AnyCovers(outages, seen, forecast));
        foreach (var alike in lost.GroupBy(seen => seen.Slot < Request.Now))
        {
            var names = Wording.Some([.. alike.Select(seen => $"{Quote(seen.Scene)} at slot {seen.Slot}")]);
            Warnings.Add(alike.Key
                ? $"the block covers what had begun, which now counts as failed: {names}"
                : $"the block covers what was pinned or frozen, which is dropped: {names}");
        }

        var changed = forecast.Scenes.Zip(Instance.Scenes).Where(two => two.First.Quota != two.Second.Quota);
        foreach (var (asked, raised) in changed)
        {
            Warnings.Add($"{Quote(asked.Id)} has {Wording.Count(raised.Quota!.Visits - asked.Quota!.Visits, "visit")} "
                + $"outside its hours, which minVisits does not count, so its quota is now {raised.Quota.Visits}");
        }
    }
}
