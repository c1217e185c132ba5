using GeoCape.Core.Model;
using GeoCape.Core.Sky;

namespace GeoCape.Core.Explaining;

/// <summary>When the sun is below a scene's horizon: the one cause that needs no record in the instance.</summary>
internal sealed class Daylight(Instance instance)
{
    /// <summary>The sine of the sun's height changes no faster than the Earth turns, in radians a second.</summary>
    private const double FastestChange = 7.3e-5;

    private readonly Dictionary<int, (double X, double Y, double Z)> suns = [];

    /// <summary>False where the instance has no clock, or the scene no position.</summary>
    public bool IsDark(Scene scene, int slot) => IsKnownFor(scene) && Height(Up(scene), slot) < 0;

    /// <summary>The slots of a stretch, outside the scene's windows, that begin in the dark.</summary>
    public SlotRange[] Night(Scene scene, SlotRange stretch)
    {
        if (!IsKnownFor(scene))
        {
            return [];
        }

        var (up, dark) = (Up(scene), new List<SlotRange>());
        for (var slot = stretch.First; slot <= stretch.Last;)
        {
            var height = Height(up, slot);
            var seconds = Math.Abs(height) / FastestChange;
            var alike = (int)Math.Clamp(seconds / instance.SlotSeconds!.Value, 1, Limits.Slots);
            if (height < 0)
            {
                dark.Add(new(slot, Math.Min(stretch.Last, slot + alike - 1)));
            }

            slot += alike;
        }

        return SlotRange.Subtract(SlotRange.Merge(dark), SlotRange.Merge(scene.Windows));
    }

    private static (double X, double Y, double Z) Up(Scene scene) =>
        Globe.Direction(scene.Lat!.Value, scene.Lon!.Value);

    private bool IsKnownFor(Scene scene) => instance.TimeOf(0) is not null && scene is { Lat: not null, Lon: not null };

    /// <summary>The sine of the sun's height at the start of a slot.</summary>
    private double Height((double X, double Y, double Z) up, int slot)
    {
        if (!suns.TryGetValue(slot, out var sun))
        {
            var (lat, lon) = Sun.Overhead(instance.TimeOf(Math.Min(slot, Limits.Slots - 1))!.Value);
            suns[slot] = sun = Globe.Direction(lat, lon);
        }

        return (up.X * sun.X) + (up.Y * sun.Y) + (up.Z * sun.Z);
    }
}
