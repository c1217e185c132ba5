using System.Runtime.InteropServices;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Collecting;

/// <summary>
/// Combines one site's readings. Each run at each place is a layer with a step of its own, and at each time the best
/// layer that has a cover counts: what was observed, then the newer run, then the nearer point, then the instant.
/// </summary>
internal sealed class Layers(string site, ReadSettings settings, CloudChoice choice)
{
    /// <summary>
    /// So far beyond the nearest point costs a run an hour. Otherwise a site would take its neighbour's forecast for
    /// having been fetched a minute later.
    /// </summary>
    private const double KmPerHour = 5;

    public CloudSeries Combine(List<SiteReading> readings)
    {
        var nearest = readings.Min(reading => reading.Spot?.Km ?? 0);
        var oldest = readings.Min(reading => reading.Origin.Run) ?? DateTimeOffset.UnixEpoch;
        var layers = readings.GroupBy(KindOf).SelectMany(alike => Split(alike.Key, [.. alike]))
            .OrderByDescending(layer => layer.Kind.IsObserved)
            .ThenByDescending(layer => (layer.Kind.Run ?? oldest.AddTicks(-1)).AddHours(-layer.Kind.Remoteness))
            .ThenBy(layer => layer.Kind.Spot?.Km ?? 0)
            .ThenBy(layer => (layer.Kind.Rank, layer.Kind.IsObserved ? default : layer.Samples[0].Period))
            .ToList();
        WarnOfUnknownRun(layers);

        // In an archive of analyses each run has one time, and only together do they show a step.
        var steps = new Lazy<CloudSteps>(() => new CloudSteps(
            layers.Where(layer => layer.IsOfInstants).SelectMany(layer => layer.Samples)
                .Select(sample => sample.Time).Distinct().Order(),
            layers.TrueForAll(layer => layer.IsSteady),
            settings.Hold,
            isObserved: false));
        var series = layers.ConvertAll(layer => layer is { IsOfInstants: true, Samples: [var only] }
            ? CloudSeries.Lone(only, steps.Value)
            : new CloudSeries(layer.Samples, layer.IsSteady, settings.Hold, layer.Kind.IsObserved));
        var used = new HashSet<int>();
        return CloudSeries.Overlay(series, (place, sample) =>
        {
            choice.Used(sample);
            if (used.Add(place))
            {
                choice.Used(layers[place].Sources, layers[place].Kind.Run, layers[place].Members);
            }
        });

        Kind KindOf(SiteReading reading) => new(
            reading.Origin.IsObserved,
            settings.IsEnsemble || reading.Origin.IsObserved ? null : reading.Origin.Run,
            (int)(((reading.Spot?.Km ?? 0) - nearest) / KmPerHour),
            settings.IsEnsemble && !reading.Origin.IsObserved ? null : reading.Spot,
            reading.Origin.Rank,
            !reading.Origin.IsObserved && reading.Origin.Period > TimeSpan.Zero);
    }

    /// <summary>
    /// Some models restart their mean only every six hours. From the means of 0 to 3 and 0 to 6 follows that of 3 to 6.
    /// </summary>
    private static CloudSample Remainder(CloudSample whole, CloudSample first) =>
        first.Time == whole.Time && (whole.Cover, first.Cover) is ({ } all, { } part)
            && whole.Period - first.Period is var rest
            ? new(first.KnownAt, Math.Round(Math.Clamp(all + ((all - part) * (first.Period / rest)), 0, 1), 6), rest)
            : whole;

    /// <summary>One layer; or for means, which may overlap, one for each length.</summary>
    private IEnumerable<Layer> Split(Kind kind, List<SiteReading> readings)
    {
        var (samples, members) = (new List<CloudSample>(), 1);
        readings = [.. readings.OrderBy(MomentOf)];
        for (int first = 0, end = 0; first < readings.Count; first = end)
        {
            while (end < readings.Count && MomentOf(readings[end]) == MomentOf(readings[first]))
            {
                end++;
            }

            var (cover, count) =
                MemberMean.Of(CollectionsMarshal.AsSpan(readings)[first..end], site, settings.IsEnsemble);
            samples.Add(new CloudSample(readings[first].Time, cover, readings[first].Origin.Period));
            members = Math.Max(members, kind.IsObserved ? 1 : count);
        }

        var layer = new Layer(
            kind,
            samples,
            [.. readings.Select(reading => reading.Origin.Source).Distinct()],
            members,
            readings.TrueForAll(reading => reading.Origin.IsSteady));
        return !kind.IsMean
            ? [layer]
            : samples.Select((sample, index) => index > 0 ? Remainder(sample, samples[index - 1]) : sample)
                .Reverse().DistinctBy(sample => (sample.Time, sample.Period)).Reverse()
                .GroupBy(sample => sample.Period).Select(alike => layer with { Samples = [.. alike] });

        (long, long) MomentOf(SiteReading reading) => (reading.Ticks, kind.IsMean ? reading.Origin.Period.Ticks : 0);
    }

    private void WarnOfUnknownRun(List<Layer> layers)
    {
        foreach (var unknown in layers.Where(layer => layer.Kind is { Run: null, IsObserved: false }))
        {
            var (first, last) = (unknown.Samples[0].Time, unknown.Samples[^1].KnownAt);
            if (layers.Find(other => other.Kind.Run is not null && other.Kind.Remoteness == unknown.Kind.Remoteness
                && other.Samples[0].Time <= last && other.Samples[^1].KnownAt >= first) is { } known)
            {
                settings.Warn($"{unknown.Sources[0]}: it does not say when it was made, so where it overlaps "
                    + $"{known.Sources[0]}, which does, that one is used");
            }
        }
    }

    private readonly record struct Kind(
        bool IsObserved, DateTimeOffset? Run, int Remoteness, Spot? Spot, int Rank, bool IsMean);

    private sealed record Layer(Kind Kind, List<CloudSample> Samples, List<string> Sources, int Members, bool IsSteady)
    {
        public bool IsOfInstants => Kind is { IsObserved: false, IsMean: false };
    }
}
