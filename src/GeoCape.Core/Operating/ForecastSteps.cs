using GeoCape.Core.Forecast;

namespace GeoCape.Core.Operating;

/// <summary>A site's forecast from a time until the next step.</summary>
/// <param name="Time">When it begins.</param>
/// <param name="Cover">Null where there is no forecast.</param>
/// <param name="Issued">The time of its run, or else when it was received.</param>
internal readonly record struct ForecastStep(DateTimeOffset Time, double? Cover, DateTimeOffset Issued);

/// <summary>Lays forecasts over each other, so that the newest counts at every place and time.</summary>
internal static class ForecastSteps
{
    private static readonly TimeSpan Unlimited = TimeSpan.FromDays(3650);

    public static CloudSeries ToSeries(ForecastStep[] steps) =>
        new(steps.Select(step => (step.Time, step.Cover)), hold: Unlimited);

    /// <param name="known">By time, ending in a step with no cover.</param>
    /// <param name="fresh">Counts wherever it has a reading, unless a later one has too.</param>
    /// <param name="issued">The fresh one's.</param>
    /// <param name="from">What ends by then is dropped.</param>
    public static ForecastStep[] Merge(
        ForecastStep[] known, CloudSeries fresh, DateTimeOffset issued, DateTimeOffset from)
    {
        var times = fresh.Readings().Select(reading => reading.Time).ToList();

        // The last reading may hold for as long as the one before it.
        times.AddRange(times is [.., var before, var last] ? [last + (last - before)] : []);
        var (merged, passed) = (new List<ForecastStep>(), 0);
        foreach (var time in times.Union(known.Select(step => step.Time)).Order())
        {
            passed += passed < known.Length && known[passed].Time == time ? 1 : 0;
            var old = passed > 0 ? known[passed - 1] : default;
            var step = fresh.At(time).Cover is { } cover && (old.Cover is null || old.Issued <= issued)
                ? new ForecastStep(time, cover, issued)
                : old with { Time = time };
            if (time <= from)
            {
                merged.Clear();
            }

            if (merged.Count == 0 || (merged[^1].Cover, merged[^1].Issued) != (step.Cover, step.Issued))
            {
                merged.Add(step);
            }
        }

        return [.. merged];
    }

    /// <summary>Whether a forecast issued at a time counts for any moment from now on.</summary>
    public static bool Counts(ForecastStep[] steps, DateTimeOffset issued, DateTimeOffset now) => steps
        .Zip(steps.Skip(1))
        .Any(pair => pair.First.Cover is not null && pair.First.Issued == issued && pair.Second.Time > now);
}
