using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Requests;

/// <summary>Accounts for the slots of a request's time in which its scene cannot be observed.</summary>
internal static class ClosedTime
{
    /// <summary>Such as "of its 20 slots, 12 are under cloud and 8 blocked"; null where all are open.</summary>
    public static string? Describe(Instance day, RequestRules request)
    {
        var scene = day.Scenes[request.Scene];
        var windows = SlotRange.Merge(scene.Windows);
        var end = day.Slots - 1
            ?? day.Scenes.SelectMany(one => one.Windows).Select(one => one.Last).DefaultIfEmpty().Max();
        var time =
            new SlotRange(request.First, request.Last < Limits.Slots - 1 ? request.Last : Math.Max(end, request.First));
        var instruments = scene.Modes.DefaultIfEmpty().Select(mode => day.InstrumentOf(scene, mode)).ToHashSet();
        var downOnAll = day.Instruments.Where(one => instruments.Contains(one.Id))
            .Select(one => SlotRange.Merge(one.Blocked)).DefaultIfEmpty([]).Aggregate(SlotRange.Intersect);
        (string Words, SlotRange[] Slots)[] causes =
        [
            ("past or frozen", day.Earliest > 0 ? [new(0, day.Earliest - 1)] : []),
            .. scene.Closed.GroupBy(closed => closed.Reason, closed => new SlotRange(closed.First, closed.Last))
                .Select(alike => (WordsFor(alike.Key), SlotRange.Subtract(SlotRange.Merge(alike), windows))),
            ("outside the scene's windows", SlotRange.Subtract([time], windows)),
            ("blocked", SlotRange.Merge(day.Blocked.Concat(downOnAll))),
        ];
        var (rest, parts) = (new[] { time }, new List<string>());
        foreach (var (words, slots) in causes)
        {
            var count = SlotRange.Intersect(rest, slots).Sum(range => range.Length);
            if (count == time.Length)
            {
                return $"all of its time is {words}";
            }

            parts.AddRange(count > 0 ? [$"{count:N0} {(count == 1 ? "is" : "are")} {words}"] : []);
            rest = SlotRange.Subtract(rest, slots);
        }

        return parts.Count == 0 ? null : $"of its {Wording.Count(time.Length, "slot")}, {string.Join(", ", parts)}";
    }

    private static string WordsFor(string reason) => reason switch
    {
        ClosedStretch.Night => "without enough sun",
        ClosedStretch.ViewAngle => "beyond the view angle",
        ClosedStretch.Hours => "outside the site's hours",
        ClosedStretch.Cloud => "under cloud",
        ClosedStretch.Glint => "in the sun's glint",
        ClosedStretch.NoForecast => "without a forecast",
        _ => $"closed by {TerminalText.Quote(reason)}",
    };
}
