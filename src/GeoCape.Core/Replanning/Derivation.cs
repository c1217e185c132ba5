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

    /// <summary>The request's blocks that the forecast does not have yet.</summary>
    public static List<Outage> NewOutages(Instance forecast, ReplanRequest request) =>
    [
        .. request.Blocks.Select(slots => new Outage(null, slots)).Concat(request.Outages).Except(Outage.Of(forecast)),
    ];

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
        var outages = NewOutages(forecast, request);
        var marked = request.Failed.Select(mark => Failures.Find(mark, past.Concat(forecast.Failed), scenes)).ToList();
        var failed = marked.Union(past.Where(seen => Outage.AnyCovers(outages, seen, forecast))).ToList();
        CheckMarks(forecast, settled, request, scenes);

        // An observation that failed while it is still running keeps the instrument to its end.
        var stillBusy = marked.Select(seen => Outage.During(seen, forecast)!)
            .Where(busy => busy.Slots.Last >= request.Now)
            .Select(busy => busy with { Slots = busy.Slots with { First = request.Now } });
        var held = forecast.Fixed.Union(settled).Except(failed)
            .Where(seen => !Outage.AnyCovers(outages, seen, forecast))
            .Union(request.Pins).OrderBy(pin => pin.Slot).ToList();
        var added = held.Except(forecast.Fixed).ToLookup(seen => seen.Scene);
        var derived = Failures.Record(Outage.AddTo(forecast, outages.Concat(stillBusy)), failed) with
        {
            Name = $"{ReplanSuffix().Replace(forecast.Name, "")}-replan-{request.Now}",
            Scenes = [.. forecast.Scenes.Select(scene => WithQuotaInHours(scene, added[scene.Id]))],
            Earliest = Math.Max(forecast.Earliest, request.FirstFreeSlot),
            Fixed = held,
            Changes = request.ChangeCost switch
            {
                > 0 and { } cost => new Changes(cost, [.. previous.Except(failed)]),
                null when !IsDerived(forecast) => forecast.Changes,
                _ => null,
            },
        };
        CheckVisits(derived, request.Now, source);
        InstanceValidator.Validate(derived, $"{source}, with the past and the pins fixed");
        return derived;
    }

    private static void CheckMarks(
        Instance forecast, List<Observation> settled, ReplanRequest request, Dictionary<string, Scene> scenes)
    {
        foreach (var outage in request.Outages)
        {
            if (MissionValidator.InstrumentFault(forecast, outage.Instrument) is { } fault)
            {
                throw Refusal.Of("--block", fault);
            }
        }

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
    }

    /// <summary>A quota counts every visit, so it grows by those that were made outside the site's hours.</summary>
    private static Scene WithQuotaInHours(Scene scene, IEnumerable<Observation> held)
    {
        if (scene.Quota is not { Visits: > 0 } quota)
        {
            return scene;
        }

        var outside = held.Count(seen => scene.Closed.Any(closed => closed.Reason == ClosedStretch.Hours
            && closed.First < seen.Slot + scene.DurationIn(seen.Mode) && seen.Slot <= closed.Last));
        return scene with { Quota = quota with { Visits = quota.Visits + outside } };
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

    [GeneratedRegex("-replan-(?<now>[0-9]+)$")]
    private static partial Regex ReplanSuffix();
}
