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
    /// <exception cref="BadInputException">The three do not fit together.</exception>
    public Replan(Instance forecast, FollowedPlan previous, ReplanRequest request, string source = "the forecast")
    {
        Derivation.CheckPrevious(forecast, new ResultClaims(previous.Result), previous.Source);
        if (previous.Instance is { } earlier)
        {
            RefuseGoingBack(earlier, request.Now, previous.Source);
            request = CarryFreezeOver(earlier, request);
            var carried = Derivation.CarryOver(forecast, earlier, request.Now, request.Release);
            NoteMarksKept(forecast, carried, request.Now);
            forecast = carried;
        }

        (Previous, Request) = (previous, request);
        Problem = new Problem(Derivation.Derive(forecast, previous.Result.Observations, request, source));
        Salvaged = Salvage.Of(Problem, previous.Result.Observations.Select(seen => Problem.ToPlacement(seen)!.Value));
        WarnOfOddities(forecast);
    }

    public FollowedPlan Previous { get; }

    /// <summary>With the freeze that carries over.</summary>
    public ReplanRequest Request { get; }

    public Problem Problem { get; }

    public Instance Instance => Problem.Instance;

    /// <summary>The part of the previous plan that is still feasible.</summary>
    public Placement[] Salvaged { get; }

    /// <summary>What carries over from the previous replan, in words.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What the user may not have meant, in words.</summary>
    public List<string> Warnings { get; } = [];

    private static void RefuseGoingBack(Instance earlier, int now, string source)
    {
        if (Derivation.MomentOf(earlier) is { } then && now < then)
        {
            throw Refusal.Of(source, $"this plan was made at {Wording.Slot(earlier, then)}, and --now is before that, "
                + $"at {Wording.Slot(earlier, now)}; what has been flown cannot be planned again, "
                + "so give a later --now or an earlier result");
        }
    }

    /// <summary>What was frozen may have been sent to the spacecraft already.</summary>
    private ReplanRequest CarryFreezeOver(Instance earlier, ReplanRequest request)
    {
        if (request.Release || !Derivation.IsDerived(earlier) || earlier.Earliest <= request.FirstFreeSlot)
        {
            return request;
        }

        Notes.Add($"keeping the previous replan's freeze until {Wording.Slot(earlier, earlier.Earliest)}, "
            + "as --release is not given");
        return request with { FrozenUntil = earlier.Earliest };
    }

    private void NoteMarksKept(Instance forecast, Instance carried, int now)
    {
        (int Count, string Noun)[] marks =
        [
            (carried.Fixed.Except(forecast.Fixed).Count(), "pin"),
            (carried.Blocked.Except(forecast.Blocked).Count(block => block.Last >= now), "block"),
        ];
        var kept = marks.Where(mark => mark.Count > 0).Select(mark => Wording.Count(mark.Count, mark.Noun)).ToList();
        if (kept.Count > 0)
        {
            Notes.Add($"keeping {string.Join(" and ", kept)} of the previous replan, as --release is not given");
        }
    }

    private void WarnOfOddities(Instance forecast)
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

        var lost = forecast.Fixed.Union(Previous.Result.Observations.Where(seen => seen.Slot < Request.FirstFreeSlot))
            .Where(seen => Derivation.IsNewlyBlocked(seen, forecast, Request)).Except(Instance.Fixed);
        foreach (var alike in lost.GroupBy(seen => seen.Slot < Request.Now))
        {
            var names = Wording.Some([.. alike.Select(seen => $"{Quote(seen.Scene)} at slot {seen.Slot}")]);
            Warnings.Add(alike.Key
                ? $"the block covers what had begun, which now counts as failed: {names}"
                : $"the block covers what was pinned or frozen, which is dropped: {names}");
        }
    }
}
