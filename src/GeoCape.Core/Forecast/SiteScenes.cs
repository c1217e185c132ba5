using GeoCape.Core.Model;

namespace GeoCape.Core.Forecast;

/// <summary>Turns what the sites ask for into slots and values, which are the same on every day.</summary>
internal static class SiteScenes
{
    /// <summary>The settings' gain in slots: the minimum separation rounds up, and the maximum down.</summary>
    public static GainRule SharedGain(BuildSettings settings)
    {
        var gain = new GainRule(
            Math.Max(1, settings.SlotsCovering(settings.MinSeparation.TotalSeconds)),
            settings.SlotsWithin(settings.MaxSeparation.TotalSeconds),
            settings.ValueAtMin,
            settings.ValueAtMax);
        return gain.MaxSeparation >= gain.MinSeparation
            ? gain
            : throw new BadInputException($"--max-separation {BelowMinimum(gain, settings)}");
    }

    public static Scene WithQuota(Site site, Scene scene, Displacement displacement, BuildSettings settings)
    {
        if (site.MinVisits == 0)
        {
            return scene;
        }

        var stated = site.QuotaValue ?? settings.QuotaValue;
        var value = stated is null ? displacement.Value(scene) : Times(stated.Value, site.Priority);
        return scene with { Quota = new Quota(site.MinVisits, value) };
    }

    /// <summary>The product as it would be typed: 3 times 0.6 is 1.8, not 1.7999999999999998.</summary>
    public static double Times(double value, double factor) =>
        value * factor is > 1e-9 and < 1e18 and var product ? (double)(decimal)product : value * factor;

    /// <summary>The scene, with no windows or quota yet.</summary>
    public static Scene Of(Site site, GainRule shared, BuildSettings settings)
    {
        var gain = new GainRule(
            site.MinSeparationSeconds is { } min ? Math.Max(1, settings.SlotsCovering(min)) : shared.MinSeparation,
            site.MaxSeparationSeconds is { } max ? settings.SlotsWithin(max) : shared.MaxSeparation,
            Weighted(site.ValueAtMin ?? shared.ValueAtMin),
            Weighted(site.ValueAtMax ?? shared.ValueAtMax));
        if (gain.MaxSeparation < gain.MinSeparation)
        {
            throw Refusal.Of(site.Source, $"the maximum separation {BelowMinimum(gain, settings)}");
        }

        return new Scene
        {
            Id = site.Id,
            Lat = site.Lat,
            Lon = site.Lon,
            Windows = [],
            Gain = gain == shared ? null : gain,
            Duration =
                Math.Max(1, settings.SlotsCovering(site.DurationSeconds ?? settings.Duration?.TotalSeconds ?? 0)),
            Group = site.Group,
            VisitValue = Weighted(site.VisitValue),
            MaxVisits = site.MaxVisits,
            Uses = ResourceCap.Uses(settings.Budgets, site.Uses, usual: 1),
        };

        double Weighted(double value) => site.Priority == 1 ? value : Times(value, site.Priority);
    }

    private static string BelowMinimum(GainRule gain, BuildSettings settings) =>
        $"rounds down to {gain.MaxSeparation} slots of {settings.SlotSeconds} s, "
        + $"below the minimum separation, which rounds up to {gain.MinSeparation}";
}
