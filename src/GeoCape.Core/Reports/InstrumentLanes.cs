using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>The top of the timeline: for each instrument, the prices of its slots and what it does in them.</summary>
internal sealed class InstrumentLanes(Html html, Instance instance, Tracks tracks, TimePrices worth)
{
    /// <summary>A screen has no use for more; each bar then shows the dearest of its slots.</summary>
    private const int MostBars = 2000;

    public void Write(InstrumentUse[] uses)
    {
        var slots = Enumerable.Range(tracks.Shown.First, tracks.Shown.Length);
        double[][] prices = [.. uses.Select((_, lane) => slots.Select(slot => worth.At(slot, lane)).ToArray())];
        var highest = prices.Max(row => row.Max());
        foreach (var (lane, use) in uses.Index())
        {
            var imager = instance.Instruments.ElementAtOrDefault(lane);
            if (lane == 0 || highest > 0)
            {
                WritePrices(prices[lane], highest, uses.Length > 1 && highest > 0 ? $" of {imager!.Id}" : "");
            }

            WriteUse(use, imager);
        }
    }

    /// <summary>All instruments share one scale.</summary>
    private void WritePrices(double[] prices, double highest, string whose)
    {
        var (title, source) = worth.AreFromPlan
            ? ("What time is worth", $"per slot{whose}, with setups")
            : ("Where time is scarce", $"slot prices{whose}");
        html.Add($"""<div class="row prices"><div class="label"><b>{title}</b><small>{source}</small></div>""");
        if (highest <= 0)
        {
            var why = !worth.AreKnown ? "This result has no slot prices."
                : worth.AreFromPlan ? "No scene would lose anything without any one slot."
                : "No slot has a price.";
            html.Add($"""<div class="track empty">{why}</div></div>""");
            return;
        }

        var width = ((prices.Length - 1) / MostBars) + 1;
        tracks.Open($"Slot prices{whose}");
        foreach (var (index, chunk) in prices.Chunk(width).Index().Where(bar => bar.Item.Max() > 0))
        {
            var (slot, height) = (tracks.Shown.First + (index * width), 100 * chunk.Max() / highest);
            var tip = $"{Slot(instance, slot)}: price {Amount(chunk.Max())}";
            tracks.Mark("price", slot, chunk.Length, 100 - height, height, tip);
        }

        html.Add($"""
            </svg><div class="note scale"><span>{Rounding.Brief(highest)}</span><span>0</span></div></div>
            """);
    }

    private void WriteUse(InstrumentUse use, Imager? imager)
    {
        html.Add($"""<div class="row instrument"><div class="label"><b>{imager?.Id ?? "Instrument"}</b></div>""");
        tracks.Open($"The use of {imager?.Id ?? "the instrument"}");
        (string Style, string Doing, SlotRange[] Ranges)[] parts =
        [
            ("outage", "blocked", SlotRange.Intersect(SlotRange.Merge(imager?.Blocked ?? []), [tracks.Shown])),
            ("idle", "idle", use.Idle), ("setup", "setup", use.Setups), ("busy", "observing", use.Observing),
        ];
        foreach (var (style, doing, ranges) in parts)
        {
            Array.ForEach(ranges, range =>
                tracks.Mark(style, range.First, range.Length, 0, 100, $"{doing}, {tracks.Stretch(range)}"));
        }

        var totals = parts[1..].Reverse().Where(part => part.Ranges.Length > 0)
            .Select(part => $"{Closures.Length(part.Ranges):N0}\u00a0{part.Doing}");
        html.Add($"""</svg><div class="note totals">{string.Join(", ", totals)}</div></div>""");
    }
}
