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
    public static bool IsDerived(Instance instance) => ReplanSuffix().IsMatch(instance.Name);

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
    /// out and, after a replan, the pins and blocks still ahead and which of its own fixed observations failed.
    /// </summary>
    public static Instance CarryOver(Instance forecast, Instance earlier, int now)
    {
        forecast = PastQuality.Keep(forecast, earlier, now);
        return !IsDerived(earlier) ? forecast : forecast with
        {
            Fixed =
            [
                .. forecast.Fixed.Where(pin => pin.Slot >= earlier.Earliest || earlier.Fixed.Contains(pin))
                    .Union(earlier.Fixed.Where(pin => pin.Slot >= Math.Max(now, earlier.Earliest))),
            ],
            Blocked = [.. forecast.Blocked.Union(earlier.Blocked.Where(block => block.Last >= now))],
        };
    }

    /// <param name="forecast">The new forecast.</param>
    /// <param name="previous">The previous plan, which has passed <see cref="CheckPrevious"/>.</param>
    /// <param name="request">The moment, and the user's marks.</param>
    /// <param name="source">Names the forecast in messages.</param>
    /// <exception cref="BadInputException">A mark makes no sense, or fixed observations conflict.</exception>
    public static Instance Derive(
        Instance forecast, IReadOnlyList<Observation> previous, ReplanRequest request, string source)
    {
        var scenes = forecast.Scenes.ToDictionary(scene => scene.Id);
        var past = previous.Where(seen => seen.Slot < request.Now).ToList();
        var failed = request.Failed.Select(mark => FindFailed(mark, past, scenes)).ToList();
        foreach (var pin in request.Pins)
        {
            var fault = InstanceValidator.NameFault(pin, scenes)
                ?? (pin.Slot < request.Now ? $"it lies in the past, before slot {request.Now}" : null);
            if (fault is not null)
            {
                throw Refusal.Of($"--pin {Quote(pin.Scene)} at slot {pin.Slot}", fault);
            }
        }

        // An observation that failed while it is still running keeps the instrument to its end.
        var stillBusy = failed.Select(seen => new SlotRange(request.Now, seen.Slot + DurationOf(seen, scenes) - 1))
            .Where(rest => rest.Length > 0);
        var derived = forecast with
        {
            Name = $"{ReplanSuffix().Replace(forecast.Name, "")}-replan-{request.Now}",
            Earliest = Math.Max(forecast.Earliest, request.Now),
            Blocked = [.. forecast.Blocked.Union(request.Blocks).Union(stillBusy)],
            Fixed = [.. forecast.Fixed.Union(past).Except(failed).Union(request.Pins).OrderBy(pin => pin.Slot)],
        };
        CheckVisits(derived, request.Now, source);
        InstanceValidator.Validate(derived, $"{source}, with the past and the pins fixed");
        return derived;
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

    [GeneratedRegex("-replan-[0-9]+$")]
    private static partial Regex ReplanSuffix();
}
