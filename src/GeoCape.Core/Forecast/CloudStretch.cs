namespace GeoCape.Core.Forecast;

/// <summary>The time over which one reading holds, in ticks.</summary>
/// <param name="Sample">The reading.</param>
/// <param name="Start">Later than the reading's own time where a better one held at first.</param>
/// <param name="Own">The end of its period or its step, after which it is only held for want of another.</param>
/// <param name="Stale">From when it is held with a warning.</param>
/// <param name="End">When it stops holding.</param>
internal readonly record struct CloudStretch(CloudSample Sample, long Start, long Own, long Stale, long End)
{
    private enum Claim
    {
        Own,
        Held,
        Empty,
    }

    /// <summary>Cuts layers of stretches, the best first, to what shows from above.</summary>
    public static List<(int Layer, CloudStretch Stretch)> Overlay(CloudStretch[][] layers)
    {
        var waiting = layers
            .SelectMany((layer, place) => layer.Select(stretch => (Layer: place, Stretch: stretch)))
            .OrderBy(one => one.Stretch.Start).ToList();
        var (shown, open) = (new List<(int Layer, CloudStretch Stretch)>(), new PriorityQueue<int, (Claim, long)>());
        var (next, lastShown) = (0, -1);
        for (var now = long.MinValue; next < waiting.Count || open.Count > 0;)
        {
            now = open.Count == 0 ? waiting[next].Stretch.Start : now;
            for (; next < waiting.Count && waiting[next].Stretch.Start <= now; next++)
            {
                open.Enqueue(
                    next, (waiting[next].Stretch.Sample.Cover is null ? Claim.Empty : Claim.Own, waiting[next].Layer));
            }

            open.TryPeek(out var best, out var priority);
            var (layer, stretch) = waiting[best];
            var end = priority.Item1 == Claim.Own ? Math.Min(stretch.Own, stretch.End) : stretch.End;
            if (end <= now)
            {
                open.Dequeue();
                if (now < stretch.End)
                {
                    // Of the readings that are merely held, the latest counts.
                    open.Enqueue(best, (Claim.Held, layer - stretch.Start));
                }

                continue;
            }

            end = next < waiting.Count ? Math.Min(end, waiting[next].Stretch.Start) : end;
            if (best == lastShown)
            {
                shown[^1] = (layer, shown[^1].Stretch with { End = end });
            }
            else
            {
                shown.Add((layer, stretch with { Start = now, End = end }));
            }

            (now, lastShown) = (end, best);
        }

        return shown;
    }
}
