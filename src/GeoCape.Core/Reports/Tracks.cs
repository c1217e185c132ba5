using GeoCape.Core.Model;

namespace GeoCape.Core.Reports;

/// <summary>
/// Draws the timeline's rows. Each is a picture of its own, a unit wide for each slot and 100 high, so that labels
/// keep their size at any width.
/// </summary>
internal sealed class Tracks(Html html, Instance instance, TimeAxis axis)
{
    public SlotRange Shown => new(axis.First, axis.First + axis.Slots - 1);

    public void Open(string label) => html.Add($"""
        <svg class="track" viewBox="{axis.First} 0 {axis.Slots} 100" preserveAspectRatio="none" role="img"
          aria-label="{label}">
        """);

    public void Mark(string style, int slot, int slots, double top, double height, string tip) => html.Add($"""
        <rect class="{style}" x="{slot}" y="{top}" width="{slots}" height="{height}"><title>{tip}</title></rect>
        """);

    /// <summary>Any number of stretches as one element, which keeps a page of thousands of scenes light.</summary>
    public void Band(string style, IEnumerable<SlotRange> ranges)
    {
        var path = string.Concat(SlotRange.Merge(ranges).Select(range => $"M{range.First} 50h{range.Length}"));
        if (path.Length > 0)
        {
            html.Add($"""<path class="{style}" d="{path}"/>""");
        }
    }

    public string Stretch(SlotRange range) =>
        $"{Wording.Slot(instance, range.First)} to {Wording.Slot(instance, range.Last)}";
}
