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

    /// <summary>The first slot that begins no sooner than so long after the moment.</summary>
    public int FrozenUntil(string now, TimeSpan freeze) => instance.SlotSeconds is { } seconds
        ? (int)Math.Min(
            Limits.Slots - 1,
            Math.Ceiling(Math.Round(Moment("--now", now, now).Slot + (freeze.TotalSeconds / seconds), 6)))
        : throw new BadInputException("--freeze is a length of time, but the instance has no 'slotSeconds'");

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

    /// <summary>Reads FIRST..LAST for every instrument, or INSTRUMENT@FIRST..LAST for one.</summary>
    public Outage Outage(string text) => text.LastIndexOf('@') is > 0 and var at
        ? new Outage(text[..at], Block(text[(at + 1)..]))
        : new Outage(null, Block(text));

    /// <summary>Reads FIRST..LAST. Slots count at both ends; times give every slot that the stretch touches.</summary>
    public SlotRange Block(string text)
    {
        if (text.Split("..") is not [var from, var to])
        {
            throw Refuse("--block", text, "needs two slots or times, such as 120..135");
        }

        var first = Moment("--block", text, from, mayPrecedeDay: true);
        var last = Moment("--block", text, to, after: first.Slot);
        var range = new SlotRange(
            (int)Math.Max(0, first.Slot), last.IsTime ? (int)Math.Ceiling(last.Slot) - 1 : (int)last.Slot);
        return range.Length > 0 && last.Slot >= first.Slot
            ? range
            : throw Refuse("--block", text, "ends before it starts");
    }

    private static BadInputException Refuse(string option, string text, string cause) =>
        Refusal.Of($"{option} {TerminalText.Quote(text)}", cause);

    /// <summary>A place on the day in slots, which for a time may be a fraction.</summary>
    private (double Slot, bool IsTime) Moment(
        string option, string whole, string text, bool mayPrecedeDay = false, double? after = null)
    {
        var isSlot = long.TryParse(text, CultureInfo.InvariantCulture, out var slot);
        var place = isSlot ? slot : SlotAt(option, whole, text, after);
        return place switch
        {
            < 0 when isSlot || !mayPrecedeDay => throw Refuse(
                option,
                whole,
                $"lies before the instance starts, at {Start()}"
                    + (option == "--now" ? "; --now 0 replans the whole day" : "")),
            >= Limits.Slots => throw Refuse(option, whole, $"is past the limit of {Limits.Slots:N0} slots"),
            _ => (place, !isSlot),
        };

        string Start() => instance.Start is { } start ? IsoTime.Format(start) : "slot 0";
    }

    private double SlotAt(string option, string whole, string text, double? after)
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
            var length = DaySlots() * seconds;
            if (length > 86_400)
            {
                throw Refuse(option, whole, "the instance lasts more than a day, so give the date too");
            }

            // A day of observing runs past midnight UTC. The night between two such days is split in the middle, so
            // that a time shortly before the start does not mean tomorrow. A block may end in the night after it.
            var from = start.AddSeconds(after >= 0 ? 0 : (length - 86_400) / 2);
            time = time.AddDays(Math.Ceiling((from - time).TotalDays));
        }

        // Rounding keeps the exact start of a slot from falling into its neighbour.
        return Math.Round((time - start).TotalSeconds / seconds, 6);
    }

    private int DaySlots() => instance.Scenes.SelectMany(scene => scene.Windows).Select(window => window.Last + 1)
        .Append(instance.Slots ?? 0).Max();
}
