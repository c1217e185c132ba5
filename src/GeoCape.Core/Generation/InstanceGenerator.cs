using GeoCape.Core.Model;
using GeoCape.Core.Sky;
using GeoCape.Core.Validation;

namespace GeoCape.Core.Generation;

/// <summary>Makes instances of the benchmark's shape, from the real sun and synthetic cloud.</summary>
internal static class InstanceGenerator
{
    /// <summary>A longer slot would not fit the shortest revisit.</summary>
    public const int LongestSlotSeconds = 1800;

    private const int DaySeconds = 16 * 3600;
    private const int ForecastStepSeconds = 1800;
    private const double MaxZenithDegrees = 80;
    private const double TargetShare = 0.3;
    private const double QualitySteps = 20;

    private static readonly double[] TargetValues = [1.5, 2, 3];

    /// <exception cref="BadInputException">The instance would pass a limit.</exception>
    public static Instance Generate(Recipe recipe)
    {
        var slotSeconds = recipe.Instrument.SlotSeconds;
        var start = new DateTimeOffset(2025, recipe.Month, 15, 10, 0, 0, TimeSpan.Zero);
        var sun = Enumerable.Range(0, DaySeconds / slotSeconds)
            .Select(slot => Sun.Overhead(start.AddSeconds(slot * slotSeconds)))
            .Select(overhead => Globe.Direction(overhead.Lat, overhead.Lon))
            .ToArray();

        // The weather leaves out instrument and experiment, so that they can be compared under one sky.
        var numbers = new SeededNumbers(recipe.Seed, recipe.Month, recipe.Draw);
        var clouds = new CloudField(numbers, recipe.Month);
        var observable = 0;
        var instance = new Instance
        {
            Name = recipe.Name,
            Start = start,
            SlotSeconds = slotSeconds,
            Gain = GainOf(recipe.Experiment, slotSeconds, 1, 0.6),
            Scenes = [.. Coasts.Sites(recipe.Instrument.Scenes).Select(SceneAt)],
        };
        InstanceValidator.Validate(instance, recipe.Name);
        return instance;

        Scene SceneAt(Site site)
        {
            var shares = Sunlit(site, sun, ClearShares(site, clouds, slotSeconds, recipe.IsGraded));
            var stretches = Stretches(shares).Where(stretch => stretch.Quality > 0).ToList();
            return new Scene
            {
                Id = site.Id,
                Lat = site.Lat,
                Lon = site.Lon,
                Windows = Counted(SlotRange.Merge(stretches.Select(one => new SlotRange(one.First, one.Last)))),
                Quality = stretches.FindAll(stretch => stretch.Quality < 1),
                Gain = recipe.IsMixed ? TargetGain(numbers, slotSeconds) : null,
                VisitValue = recipe.VisitValue,
                Quota = recipe.Quota,
                MaxVisits = recipe.MaxVisits,
            };
        }

        // Counting on the way refuses a size far past the limit without first making all of it.
        SlotRange[] Counted(SlotRange[] windows) =>
            (observable += windows.Sum(window => window.Length)) <= Limits.SceneSlots
                ? windows
                : throw new BadInputException(
                    $"{recipe.Instrument.Scenes} scenes with {slotSeconds} s slots pass the limit of "
                    + $"{Limits.SceneSlots:N0} observable scene-slots; ask for fewer scenes or longer slots");
    }

    private static GainRule GainOf(Experiment experiment, int slotSeconds, double atMin, double atMax) => new(
        (experiment.RevisitSeconds + slotSeconds - 1) / slotSeconds, 2 * experiment.RevisitSeconds / slotSeconds, atMin,
        atMax);

    private static GainRule? TargetGain(SeededNumbers numbers, int slotSeconds)
    {
        var value = TargetValues[(int)numbers.Between(0, TargetValues.Length)];
        return numbers.Between(0, 1) < TargetShare ? GainOf(Experiment.Targeted, slotSeconds, value, value / 2) : null;
    }

    /// <summary>Each slot's clear share: 0 or 1 for half an hour at a time, or graded and changing evenly.</summary>
    private static Func<int, double> ClearShares(Site site, CloudField clouds, int slotSeconds, bool isGraded)
    {
        var samples = Enumerable.Range(0, (DaySeconds / ForecastStepSeconds) + 1)
            .Select(step => step * ForecastStepSeconds / 3600.0)
            .Select(hour => isGraded ? clouds.ClearShare(site.Lat, site.Lon, hour)
                : clouds.IsClear(site.Lat, site.Lon, hour) ? 1 : 0)
            .ToArray();
        return slot =>
        {
            var (step, seconds) = Math.DivRem(slot * slotSeconds, ForecastStepSeconds);
            var along = isGraded ? (double)seconds / ForecastStepSeconds : 0;
            return Math.Round(QualitySteps * double.Lerp(samples[step], samples[step + 1], along)) / QualitySteps;
        };
    }

    private static double[] Sunlit(Site site, (double X, double Y, double Z)[] sun, Func<int, double> clearShare)
    {
        var (up, lowestSun) =
            (Globe.Direction(site.Lat, site.Lon), Math.Cos(double.DegreesToRadians(MaxZenithDegrees)));
        return [.. sun.Select((at, slot) =>
            (up.X * at.X) + (up.Y * at.Y) + (up.Z * at.Z) > lowestSun ? clearShare(slot) : 0)];
    }

    private static IEnumerable<QualityStretch> Stretches(double[] shares)
    {
        for (int first = 0, slot = 1; slot <= shares.Length; slot++)
        {
            if (slot == shares.Length || shares[slot] != shares[first])
            {
                yield return new QualityStretch(first, slot - 1, shares[first]);
                first = slot;
            }
        }
    }
}
