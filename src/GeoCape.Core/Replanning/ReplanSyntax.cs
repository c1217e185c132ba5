using System.Globalization;
using GeoCape.Core.Formats.Csv;
using GeoCape.Core.Model;

namespace GeoCape.Core.Replanning;

/// <summary>
/// Reads the moments and observations of a replan, where a moment is a slot or a time on the instance's clock.
/// </summary>
internal sealed class ReplanSyntax(Instance instance, Action<string> warn)
{
    /// <summary>The first slot that does not begin before the moment.</summary>
    public int Now(string text) => (int)Math.Ceiling(Moment("--now", text, text).Slot);

    /// <summary>Reads SCENE@WHEN or SCENE@WHEN,MODE; a time means the slot that it falls in.</summary>
    public Observation Observation(string option, string text)
    {
        var at = text.LastIndexOf('@');
        if (at <= 0)
        {
            throw Refuse(option, text, "needs a scene and a slot or time, such as gulf-01@57");
        }

        var parts = text[(at + 1)..].Split(',', 2, StringSplitOptions.TrimEntries);
        return new Observation(text[..at], (int)Moment(option, text, parts[0]).Slot, parts.ElementAtOrDefault(1));
    }

    /// <summary>Reads FIRST..LAST. Slots count at both ends; times give every slot that the stretch touches.</summary>
    public SlotRange Block(string text)
    {
        if (text.Split("..") is not [var from, var to])
        {
            throw Refuse("--block", text, "needs two slots or times, such as 120..135");
        }

        var (first, last) = (Moment("--block", text, from), Moment("--block", text, to));
        var range = new SlotRange((int)first.Slot, last.IsTime ? (int)Math.Ceiling(last.Slot) - 1 : (int)last.Slot);
        return range.Length > 0 && last.Slot >= first.Slot
            ? range
            : throw Refuse("--block", text, "ends before it starts");
    }

    private static BadInputException Refuse(string option, string text, string cause) =>
        Refusal.Of($"{option} {TerminalText.Quote(text)}", cause);

    /// <summary>A place on the day in slots, which for a time may be a fraction.</summary>
    private (double Slot, bool IsTime) Moment(string option, string whole, string text)
    {
        var isSlot = long.TryParse(text, CultureInfo.InvariantCulture, out var slot);
        var place = isSlot ? slot : SlotAt(option, whole, text);
        return place switch
        {
            < 0 => throw Refuse(option, whole, $"lies before the instance starts, at {Start()}"),
            >= Limits.Slots => throw Refuse(option, whole, $"is past the limit of {Limits.Slots:N0} slots"),
            _ => (place, !isSlot),
        };

        string Start() => instance.Start is { } start ? IsoTime.Format(start) : "slot 0";
    }

    private double SlotAt(string option, string whole, string text)
    {
        var dated = TypedTimes.ParseUnambiguous(text);
        var firstDay = (instance.Start ?? DateTimeOffset.UnixEpoch).UtcDateTime;
        var (time, hasOffset) = dated
            ?? (text.Contains(':') ? TypedTimes.ParseUnambiguous($"{firstDay:yyyy-MM-dd} {text.Trim()}") : null)
            ?? throw Refuse(option, whole, "needs a slot number, or a time such as 16:00Z or 2025-07-15T16:00Z");
        if (instance is not { Start: { } start, SlotSeconds: { } seconds })
        {
            throw Refuse(option, whole, "the instance has no 'start' and 'slotSeconds', so give a slot number");
        }

        if (!hasOffset)
        {
            warn(TypedTimes.NoOffsetWarning);
        }

        if (dated is null)
        {
            // A day of observing runs past midnight UTC, so a time of day is the first such time from the start on.
            time = time.AddDays(Math.Ceiling((start - time).TotalDays));
            if (instance.Scenes.Any(scene => scene.Windows.Any(window => (window.Last + 1) * seconds > 86_400)))
            {
                throw Refuse(option, whole, "the instance lasts more than a day, so give the date too");
            }
        }

        // Rounding keeps the exact start of a slot from falling into its neighbour.
        return Math.Round((time - start).TotalSeconds / seconds, 6);
    }
}
