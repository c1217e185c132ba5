using GeoCape.Core.Model;

namespace GeoCape.Core.Explaining;

/// <summary>Why a scene is closed, as far as its instance records that. Nothing is guessed from the windows.</summary>
internal static class Closures
{
    public const string NotKnown = "the cause is not known";

    /// <summary>The slots outside the scene's windows by their cause, the longest first.</summary>
    public static List<(string Reason, SlotRange[] Slots)> Of(Scene scene)
    {
        // The windows outrank the record, which an edit of the file may have left behind.
        var windows = SlotRange.Merge(scene.Windows);
        return
        [
            .. from stretch in scene.Closed
               group new SlotRange(stretch.First, stretch.Last) by stretch.Reason into ofReason
               let slots = SlotRange.Subtract(SlotRange.Merge(ofReason), windows)
               where slots.Length > 0
               orderby Length(slots) descending
               select (ofReason.Key, slots),
        ];
    }

    /// <summary>Such as "cloud for 10.5 h, low sun for 5.5 h"; null where nothing is recorded.</summary>
    public static string? Summary(Instance instance, Scene scene)
    {
        var causes = Of(scene);
        var unknown = Length(Unrecorded(scene, new(instance.Earliest, (instance.Slots ?? 0) - 1)));
        return causes switch
        {
            [] => null,
            [var only] when Length(only.Slots) >= instance.Slots => $"{Name(only.Reason)} all day",
            _ => string.Join(", ", causes.Select(one => $"{Name(one.Reason)} for {Time(instance, Length(one.Slots))}"))
                + (unknown > 0 ? $", not known for {Time(instance, unknown)}" : ""),
        };
    }

    /// <summary>The slots of a stretch that have neither a window nor a cause.</summary>
    public static SlotRange[] Unrecorded(Scene scene, SlotRange stretch) => SlotRange.Subtract(
        stretch.Length > 0 ? [stretch] : [],
        SlotRange.Merge(scene.Closed.Select(one => new SlotRange(one.First, one.Last)).Concat(scene.Windows)));

    public static string Name(string reason) => reason switch
    {
        ClosedStretch.Night => "night or low sun",
        ClosedStretch.ViewAngle => "beyond the view angle",
        ClosedStretch.Hours => "outside its own hours",
        ClosedStretch.Glint => "sun glint",
        ClosedStretch.NoForecast => "no forecast",
        _ => TerminalText.Safe(reason),
    };

    /// <summary>So many slots, as time where the instance has a clock.</summary>
    public static string Time(Instance instance, int slots) =>
        instance.SlotSeconds is { } seconds ? Wording.Seconds(slots * seconds) : Wording.Count(slots, "slot");

    public static int Length(SlotRange[] ranges) => ranges.Sum(range => range.Length);
}
