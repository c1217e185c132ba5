using GeoCape.Core.Model;
using GeoCape.Core.Sky;
using GeoCape.Core.Validation;

namespace GeoCape.Core.Forecast;

/// <summary>Makes instances, a day each, of a list of sites and a cloud forecast.</summary>
internal sealed class InstanceBuilder
{
    private readonly BuildSettings settings;
    private readonly IReadOnlyList<Site> sites;
    private readonly CloudForecast forecast;
    private readonly int slots;
    private readonly List<Scene> scenes;
    private readonly List<Setup> setups;
    private readonly CloudDoubts doubts;

    /// <exception cref="BadInputException">A site or a setting is at fault.</exception>
    public InstanceBuilder(BuildSettings settings, IReadOnlyList<Site> sites, CloudForecast forecast)
    {
        (this.settings, this.sites, this.forecast) = (settings, sites, forecast);
        slots = settings.SlotsWithin(settings.Hours * 3600);
        if (slots is < 1 or > Limits.Slots)
        {
            throw new BadInputException(
                $"--hours {settings.Hours} in slots of {settings.SlotSeconds} s must make from 1 to "
                    + $"{Limits.Slots:N0} slots");
        }

        scenes = SiteScenes.Of(sites, settings);
        setups = SlewSetups.Of(scenes, settings);
        doubts = new CloudDoubts(forecast);
    }

    /// <summary>The day that begins so many days after the settings' start.</summary>
    /// <exception cref="BadInputException">The instance is past a limit.</exception>
    public Instance Build(string name, int daysLater = 0)
    {
        var instance = new Instance
        {
            Name = name,
            Start = settings.Start.AddDays(daysLater),
            SlotSeconds = settings.SlotSeconds,
            Gain = SiteScenes.SharedGain(settings),
            Scenes = scenes,
            Setups = setups,
        };
        Moment[] moments =
        [
            .. Enumerable.Range(0, slots + 1).Select(slot => instance.TimeOf(slot)!.Value)
                .Select(time => new Moment(time, Sun.Overhead(time))),
        ];
        var (built, observable) = (new List<Scene>(), 0L);
        foreach (var (site, scene) in sites.Zip(scenes))
        {
            built.Add(IsInSight(site.Lat, site.Lon) ? WithWindows(site, scene, moments) : scene);
            observable += built[^1].Windows.Sum(window => window.Length);
            if (observable > Limits.SceneSlots)
            {
                throw new BadInputException(
                    $"more observable scene-slots than the limit of {Limits.SceneSlots:N0}; "
                        + "use longer slots or fewer hours");
            }
        }

        instance = instance with { Scenes = built };
        InstanceValidator.Validate(instance, name);
        return instance;
    }

    /// <summary>Tells what was left out of the days built so far.</summary>
    public void Report(Action<string> warn)
    {
        if (sites.Where(site => !IsInSight(site.Lat, site.Lon)).ToList() is [_, ..] hidden)
        {
            var looksMirrored = hidden.Count == sites.Count
                && hidden.TrueForAll(site => site.Lon is > 0 and < 180 && IsInSight(site.Lat, -site.Lon));
            warn($"{CloudDoubts.Names(hidden.Select(site => site.Id))} cannot be observed: the view angle from "
                + $"longitude {settings.SatelliteLon} is above {settings.MaxViewAngle} degrees "
                + "(--satellite-lon, --max-view-angle)"
                + (looksMirrored ? "; if the list counts longitudes westwards, give --positive-longitude west" : ""));
        }

        doubts.Report(warn);
    }

    private bool IsInSight(double lat, double lon) =>
        Satellite.ViewAngleDegrees(settings.SatelliteLon, lat, lon) <= settings.MaxViewAngle;

    private Scene WithWindows(Site site, Scene scene, Moment[] moments)
    {
        var series = forecast.BySite.GetValueOrDefault(site.Id) ?? CloudSeries.Empty;
        var isWanted = TimeLimit.Of(site, moments[0].Time.AddHours(Math.Min(settings.Hours, 24) / 2));
        var view = Satellite.ViewAngleDegrees(settings.SatelliteLon, site.Lat, site.Lon);
        var (open, quality) = (new List<SlotRange>(), new List<QualityStretch>());
        for (var slot = 0; slot < slots; slot++)
        {
            var (time, overhead) = moments[slot];
            var (reading, zenith) = (series.At(time), Sun.ZenithDegrees(overhead, site.Lat, site.Lon));
            var isLit = zenith < settings.MaxZenith;
            if ((isLit || reading.Cover is null) && slot >= settings.FirstPlannedSlot)
            {
                doubts.Note(site.Id, time, reading);
            }

            if (!isLit || reading.Cover is not { } cover)
            {
                continue;
            }

            // Slots outside the windows are graded too, for the observations that a replan or a pin fixes there.
            if (settings.GradesCloud || settings.GradesAirMass)
            {
                QualityGrades.Append(quality, slot, QualityGrades.Of(cover, zenith, view, settings));
            }

            // The margin lets 60% meet a limit of 0.6 however each was rounded.
            if (cover <= settings.MaxCloud + 1e-9
                && isWanted(time, moments[slot + 1].Time)
                && (settings.MinGlintAngle == 0
                    || Light.GlintDegrees(overhead, settings.SatelliteLon, site.Lat, site.Lon)
                        >= settings.MinGlintAngle))
            {
                open.Add(new SlotRange(slot, slot));
            }
        }

        return scene with { Windows = SlotRange.Merge(open), Quality = quality };
    }

    private readonly record struct Moment(DateTimeOffset Time, (double Lat, double Lon) Overhead);
}
