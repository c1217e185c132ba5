using System.Text.RegularExpressions;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Validation;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Core.Replanning;

/// <summary>
/// Derives the instance of a replan: the new forecast, with the past fixed and the user's pins and blocks.
/// </summary>
internal static partial class Derivation
{
    /// <summary>Whether a replan made this instance.</summary>
    public static bool IsDerived(Instance instance) => MomentOf(instance) is not null;

    /// <summary>The slot at which a replan made this instance; null where none did.</summary>
    public static int? MomentOf(Instance instance) =>
        int.TryParse(ReplanSuffix().Match(instance.Name).Groups["now"].ValueSpan, out var now) ? now : null;

    /// <exception cref="BadInputException">
    /// The previous result is for other scenes, other modes or another clock.
    /// </exception>
    public static void CheckPrevious(Instance forecast, ResultClaims previous, string source)
    {
        var scenes = forecast.Scenes.ToDictionary(scene => scene.Id);
        var observations = previous.Result.Observations;
        var strangers = observations.Select(seen => seen.Scene).Distinct().Except(scenes.Keys).Select(Quote).ToList();
        var fault = strangers.Count > 0
            ? $"this result is for other scenes: it observes {Wording.Some(strangers)}, "
                + $"which {Quote(forecast.Name)} lacks"
            : previous.ClockFault(forecast) is { } clock
                ? $"{clock}; build both instances with the same --start and --slot-seconds"
                : observations.Select(seen => seen.Slot is < 0 or >= Limits.Slots
                        ? $"slot {seen.Slot} is outside the limit of {Limits.Slots:N0} slots"
                        : InstanceValidator.NameFault(seen, scenes))
                    .FirstOrDefault(cause => cause is not null);
        if (fault is not null)
        {
            throw Refusal.Of(source, fault);
        }
    }

    /// <summary>
    /// The forecast with what it cannot know of the previous plan's instance: the quality of past slots that it leaves
    /// out and, after a replan, the pins and blocks, and which of its own fixed observations were lost.
    /// </summary>
    public static Instance CarryOver(Instance forecast, Instance earlier, int now, bool release = false)
    {
        forecast = PastQuality.Keep(forecast, earlier, now);
        if (!IsDerived(earlier))
        {
            return forecast;
        }

        var blocks = release ? SlotRange.Subtract(SlotRange.Merge(earlier.Blocked), [new(now, Limits.Slots)])
            : earlier.Blocked;
        var pins = earlier.Fixed.Where(pin => !release && pin.Slot >= Math.Max(now, earlier.Earliest));
        var own = forecast.Fixed.Where(pin => earlier.Fixed.Contains(pin)
            || (pin.Slot >= earlier.Earliest && !IsWithin(blocks, pin, forecast)));
        return forecast with { Fixed = [.. own.Union(pins)], Blocked = [.. forecast.Blocked.Union(blocks)] };
    }

    /// <summary>Whether the request blocks a slot of an observation that was not blocked before.</summary>
    public static bool IsNewlyBlocked(Observation seen, Instance forecast, ReplanRequest request) =>
        request.Blocks.Count > 0 && IsWithin(request.Blocks.Except(forecast.Blocked), seen, forecast);

    /// <param name="forecast">The new forecast.</param>
    /// <param name="previous">The previous plan, which has passed <see cref="CheckPrevious"/>.</param>
    /// <param name="request">The moment, and the user's marks.</param>
    /// <param name="source">Names the forecast in messages.</param>
    /// <exception cref="BadInputException">A mark makes no sense, or fixed observations conflict.</exception>
    public static Instance Derive(
        Instance forecast, IReadOnlyList<Observation> previous, ReplanRequest request, string source)
    {
        var scenes = forecast.Scenes.ToDictionary(scene => scene.Id);
        var settled = previous.Where(seen => seen.Slot < request.FirstFreeSlot).ToList();
        var past = settled.FindAll(seen => seen.Slot < request.Now);
        var failed = request.Failed.Select(mark => FindFailed(mark, past, scenes)).ToList();
        foreach (var pin in request.Pins)
        {
            var fault = InstanceValidator.NameFault(pin, scenes)
                ?? (pin.Slot < request.Now ? $"it lies in the past, before slot {request.Now}"
                    : pin.Slot < request.FrozenUntil && !settled.Contains(pin)
                        ? $"it lies in the freeze, before slot {request.FrozenUntil}"
                    : null);
            if (fault is not null)
            {
                throw Refusal.Of($"--pin {Quote(pin.Scene)} at slot {pin.Slot}", fault);
            }
        }

        // An observation that failed while it is still running keeps the instrument to its end.
        var stillBusy = failed.Select(seen => new SlotRange(request.Now, seen.Slot + DurationOf(seen, scenes) - 1))
            .Where(rest => rest.Length > 0);
        var held = forecast.Fixed.Union(settled).Except(failed).Where(seen => !IsNewlyBlocked(seen, forecast, request));
        var derived = forecast with
        {
            Name = $"{ReplanSuffix().Replace(forecast.Name, "")}-replan-{request.Now}",
            Earliest = Math.Max(forecast.Earliest, request.FirstFreeSlot),
            Blocked = [.. forecast.Blocked.Union(request.Blocks).Union(stillBusy)],
            Fixed = [.. held.Union(request.Pins).OrderBy(pin => pin.Slot)],
        };
        CheckVisits(derived, request.Now, source);
        InstanceValidator.Validate(derived, $"{source}, with the past and the pins fixed");
        return derived;
    }

    private static bool IsWithin(IEnumerable<SlotRange> blocks, Observation seen, Instance day)
    {
        var end = seen.Slot + (day.Scenes.FirstOrDefault(scene => scene.Id == seen.Scene)?.DurationIn(seen.Mode) ?? 1);
        return blocks.Any(block => block.First < end && seen.Slot <= block.Last);
    }

    private static void CheckVisits(Instance derived, int now, string source)
    {
        var fixedOf = derived.Fixed.ToLookup(pin => pin.Scene);
        if (derived.Scenes.FirstOrDefault(scene => fixedOf[scene.Id].Count() > scene.MaxVisits) is { } full)
        {
            var past = fixedOf[full.Id].Count(seen => seen.Slot < now);
            var pinned = fixedOf[full.Id].Count() - past;
            throw Refusal.Of(source, $"scene {Quote(full.Id)} has {Wording.Count(past, "past observation")}"
                + (pinned > 0 ? $" and {Wording.Count(pinned, "pin")}" : "")
                + $", but its maxVisits is {full.MaxVisits}; raise that, or mark one that yielded nothing as --failed");
        }
    }

    private static Observation FindFailed(Observation mark, List<Observation> past, Dictionary<string, Scene> scenes)
    {
        var place = $"--failed {Quote(mark.Scene)} at slot {mark.Slot}";
        if (!scenes.ContainsKey(mark.Scene))
        {
            throw Refusal.Of(place, InstanceValidator.NameFault(mark, scenes)!);
        }

        var own = past.FindAll(seen => seen.Scene == mark.Scene);
        return own.Find(seen => mark.Slot >= seen.Slot && mark.Slot < seen.Slot + DurationOf(seen, scenes))
            ?? throw Refusal.Of(place, "the previous plan has no such observation before --now; " + (own.Count > 0
                ? $"the scene's nearest is at slot {own.MinBy(seen => Math.Abs(seen.Slot - mark.Slot))!.Slot}"
                : "the scene has none"));
    }

    private static int DurationOf(Observation seen, Dictionary<string, Scene> scenes) =>
        scenes[seen.Scene].DurationIn(seen.Mode);

    [GeneratedRegex("-replan-(?<now>[0-9]+)$")]
    private static partial Regex ReplanSuffix();
}
