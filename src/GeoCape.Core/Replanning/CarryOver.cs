using GeoCape.Core.Forecast;
using GeoCape.Core.Model;

namespace GeoCape.Core.Replanning;

/// <summary>Gives a new forecast what it cannot know of the previous plan's instance.</summary>
internal static class CarryOver
{
    /// <param name="forecast">The new forecast.</param>
    /// <param name="earlier">The previous plan's instance.</param>
    /// <param name="now">The first slot that has not begun.</param>
    /// <param name="release">Whether to leave behind all that would bind the rest of the day.</param>
    public static Instance Apply(Instance forecast, Instance earlier, int now, bool release = false)
    {
        forecast = PastQuality.Keep(forecast, earlier, now);
        forecast = KeepPastReasons(forecast, earlier, now);
        forecast = KeepRequests(forecast, earlier, release);
        if (Derivation.IsDerived(earlier))
        {
            forecast = Failures.Record(KeepMarks(forecast, earlier, now, release), earlier.Failed);
        }

        // These budgets have been charged for the failures already, so they come last.
        return release ? forecast : KeepBudgets(forecast, earlier);
    }

    /// <summary>Where the forecast does not reach back, the past was closed for the reasons known then.</summary>
    private static Instance KeepPastReasons(Instance forecast, Instance earlier, int now)
    {
        var before = earlier.Scenes.ToDictionary(scene => scene.Id, scene => scene.Closed);
        return forecast with { Scenes = [.. forecast.Scenes.Select(Completed)] };

        Scene Completed(Scene scene) => before.TryGetValue(scene.Id, out var known)
            ? scene with { Closed = [.. scene.Closed.SelectMany(closed => Replace(closed, known))] }
            : scene;

        IEnumerable<ClosedStretch> Replace(ClosedStretch closed, IReadOnlyList<ClosedStretch> known) =>
            closed.Reason != ClosedStretch.NoForecast || closed.First >= now
                ? [closed]
                : known.Select(one => Cut(one, closed.First, Math.Min(closed.Last, now - 1)))
                    .Append(Cut(closed, now, closed.Last))
                    .Where(part => part.First <= part.Last);

        static ClosedStretch Cut(ClosedStretch closed, int first, int last) =>
            closed with { First = Math.Max(closed.First, first), Last = Math.Min(closed.Last, last) };
    }

    /// <summary>A replan's pins and blocks, and which of the forecast's own fixed observations were lost.</summary>
    private static Instance KeepMarks(Instance forecast, Instance earlier, int now, bool release)
    {
        var outages = Outage.Of(earlier)
            .Where(outage => !release || outage.Slots.First < now)
            .Select(outage => release && outage.Slots.Last >= now
                ? outage with { Slots = outage.Slots with { Last = now - 1 } }
                : outage)
            .ToList();
        var pins = earlier.Fixed.Where(pin => !release && pin.Slot >= Math.Max(now, earlier.Earliest));
        var own = forecast.Fixed.Where(pin => earlier.Fixed.Contains(pin)
            || (pin.Slot >= earlier.Earliest && !Outage.AnyCovers(outages, pin, forecast)));
        return Outage.AddTo(forecast, outages) with { Fixed = [.. own.Union(pins)] };
    }

    /// <summary>
    /// A forecast with no requests at all keeps the earlier ones. A task that is withdrawn stays with no window, since
    /// it may have been done.
    /// </summary>
    private static Instance KeepRequests(Instance forecast, Instance earlier, bool release)
    {
        var keeps = !release && forecast.Requests.Count == 0;
        var ids = forecast.Scenes.Select(scene => scene.Id).ToHashSet();
        var tasks = earlier.Scenes.Where(scene => DayRequests.IsTask(scene) && !ids.Contains(scene.Id))
            .Select(task => keeps ? task : task with { Windows = [], Closed = [] })
            .ToList();
        ids.UnionWith(tasks.Select(task => task.Id));
        return forecast with
        {
            Scenes = [.. forecast.Scenes, .. tasks],
            Requests = keeps ? [.. earlier.Requests.Where(request => ids.Contains(request.Scene))] : forecast.Requests,
        };
    }

    /// <summary>A forecast with no budgets at all keeps the earlier ones, so no oversight lifts a cap.</summary>
    private static Instance KeepBudgets(Instance forecast, Instance earlier)
    {
        if (forecast.Budgets.Count > 0 || earlier.Budgets.Count == 0)
        {
            return forecast;
        }

        var before = earlier.Scenes.ToDictionary(scene => scene.Id);
        return forecast with { Budgets = earlier.Budgets, Scenes = [.. forecast.Scenes.Select(WithUses)] };

        Scene WithUses(Scene scene)
        {
            if (scene.Uses is not null || scene.Modes.Any(mode => mode.Uses is not null))
            {
                return scene;
            }

            var old = before.GetValueOrDefault(scene.Id) ?? throw Refusal.Of(
                $"scene {TerminalText.Quote(scene.Id)}",
                "it is new, and what it uses of the previous plan's budgets is not known; give --budget again, "
                    + "or --release to plan without them");
            return scene with
            {
                Uses = old.Uses,
                Modes =
                [
                    .. scene.Modes.Select(mode =>
                        mode with { Uses = old.Modes.FirstOrDefault(same => same.Id == mode.Id)?.Uses }),
                ],
            };
        }
    }
}
