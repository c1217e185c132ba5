using GeoCape.Core.Model;
using GeoCape.Core.Sky;

namespace GeoCape.Core.Forecast;

/// <summary>Grades a scene's slots: the clear share, times 2 over the air mass, to the nearest step.</summary>
internal static class QualityGrades
{
    public static double Of(double cover, double sunZenith, double viewZenith, BuildSettings settings) => Round(
        (settings.GradesCloud ? 1 - cover : 1)
            * (settings.GradesAirMass ? 2 / Light.AirMass(sunZenith, viewZenith) : 1),
        settings.QualityStep);

    public static double Round(double exact, double step)
    {
        // The margin sends a half up however it was rounded. A step that does not divide 1 still reaches it.
        var stepped = Math.Round(Math.Floor((exact / step) + 0.5 + 1e-9) * step, 12);
        return 1 - exact <= Math.Abs(stepped - exact) ? 1 : Math.Min(1, stepped);
    }

    /// <summary>Adds a later slot to stretches that leave quality 1 unlisted.</summary>
    public static void Append(List<QualityStretch> stretches, int slot, double quality)
    {
        if (stretches is [.., var last] && last.Last == slot - 1 && last.Quality == quality)
        {
            stretches[^1] = last with { Last = slot };
        }
        else if (quality < 1)
        {
            stretches.Add(new QualityStretch(slot, slot, quality));
        }
    }
}
