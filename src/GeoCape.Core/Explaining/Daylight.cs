using GeoCape.Core.Model;
using GeoCape.Core.Sky;

namespace GeoCape.Core.Explaining;

/// <summary>Tells the slots that a scene loses to the night from those that it loses by day, to cloud.</summary>
/// <remarks>An instance does not say how low a sun it accepts, so the lowest in any window stands for that.</remarks>
internal sealed class Daylight
{
    /// <summary>The sine of the sun's height changes no faster than the Earth turns, in radians a second.</summary>
    private const double FastestChange = 7.3e-5;

    /// <summary>A sun 20° high is daylight, even where cloud has left no window that shows it.</summary>
    private const double AlwaysDay = 0.342;

    private readonly Instance instance;

    /// <summary>Filled as needed. They are references, so that threads may race to fill one.</summary>
    private readonly Tuple<double, double, double>?[] suns;
    private readonly double lowest;

    public Daylight(Instance instance)
    {
        this.instance = instance;
        var windows = instance.Scenes.SelectMany(scene => scene.Windows);
        suns = new Tuple<double, double, double>?[windows.Select(window => window.Last + 1).DefaultIfEmpty().Max()];
        var heights =
            from scene in instance.Scenes
            where IsKnownFor(scene)
            let up = Up(scene)
            from window in scene.Windows
            select Math.Min(Height(up, window.First), Height(up, window.Last));
        lowest = Math.Max(0, heights.Append(AlwaysDay).Min());
    }

    /// <summary>The instance's day: from slot 0 to the end of its last window.</summary>
    public SlotRange Day => new(0, suns.Length - 1);

    /// <summary>It takes a clock and a position.</summary>
    public bool IsKnownFor(Scene scene) =>
        suns.Length > 0 && instance.TimeOf(0) is not null && scene is { Lat: not null, Lon: not null };

    /// <summary>Whether the sun is known to be below the horizon, which no forecast gets wrong.</summary>
    public bool IsDark(Scene scene, int slot) => IsKnownFor(scene) && Height(Up(scene), slot) < 0;

    /// <summary>The slots of a stretch, outside the scene's windows, in which its sun is down or too low.</summary>
    public SlotRange[] Night(Scene scene, SlotRange stretch)
    {
        if (!IsKnownFor(scene))
        {
            return [];
        }

        var (up, dark) = (Up(scene), new List<SlotRange>());
        for (var slot = Math.Max(0, stretch.First - 1); slot <= stretch.Last + 1;)
        {
            var margin = Height(up, slot) - lowest;
            var seconds = Math.Abs(margin) / FastestChange;
            var alike = (int)Math.Clamp(seconds / instance.SlotSeconds!.Value, 1, Limits.Slots);
            if (margin < 0)
            {
                // The slots of dawn and dusk count as night, whichever moment of them the windows went by.
                dark.Add(new(Math.Max(stretch.First, slot - 1), Math.Min(stretch.Last, slot + alike)));
            }

            slot += alike;
        }

        return SlotRange.Subtract(SlotRange.Merge(dark), SlotRange.Merge(scene.Windows));
    }

    private static (double X, double Y, double Z) Up(Scene scene) =>
        Globe.Direction(scene.Lat!.Value, scene.Lon!.Value);

    /// <summary>The sine of the sun's height at the start of a slot.</summary>
    private double Height((double X, double Y, double Z) up, int slot)
    {
        var (x, y, z) = slot < suns.Length ? suns[slot] ??= SunAt(slot) : SunAt(slot);
        return (up.X * x) + (up.Y * y) + (up.Z * z);
    }

    private Tuple<double, double, double> SunAt(int slot)
    {
        var (lat, lon) = Sun.Overhead(instance.TimeOf(Math.Min(slot, Limits.Slots - 1))!.Value);
        return Globe.Direction(lat, lon).ToTuple();
    }
}
