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
            Scenes = [.. Coasts.Sites(recipe.Instrument.Scenes).Select(site => new Scene
            {
                Id = site.Id,
                Lat = site.Lat,
                Lon = site.Lon,
                Windows = Counted(Windows(site, sun, clouds, slotSeconds)),
                Gain = recipe.IsMixed ? TargetGain(numbers, slotSeconds) : null,
            })],
        };
        InstanceValidator.Validate(instance, recipe.Name);
        return instance;

        // Counting on the way refuses a size far past the limit without first making all of it.
        List<SlotRange> Counted(List<SlotRange> windows) =>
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

    private static List<SlotRange> Windows(
        Site site, (double X, double Y, double Z)[] sun, CloudField clouds, int slotSeconds)
    {
        var isClear = Enumerable.Range(0, DaySeconds / ForecastStepSeconds)
            .Select(step => clouds.IsClear(site.Lat, site.Lon, step * ForecastStepSeconds / 3600.0))
            .ToArray();
        var (up, lowestSun) =
            (Globe.Direction(site.Lat, site.Lon), Math.Cos(double.DegreesToRadians(MaxZenithDegrees)));
        var windows = new List<SlotRange>();
        var first = -1;
        for (var slot = 0; slot <= sun.Length; slot++)
        {
            var isObservable = slot < sun.Length
                && isClear[slot * slotSeconds / ForecastStepSeconds]
                && (up.X * sun[slot].X) + (up.Y * sun[slot].Y) + (up.Z * sun[slot].Z) > lowestSun;
            if (isObservable && first < 0)
            {
                first = slot;
            }
            else if (!isObservable && first >= 0)
            {
                windows.Add(new SlotRange(first, slot - 1));
                first = -1;
            }
        }

        return windows;
    }
}
