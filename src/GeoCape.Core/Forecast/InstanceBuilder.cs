using GeoCape.Core.Model;
using GeoCape.Core.Validation;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Core.Forecast;

/// <summary>Makes instances, a day each, of a list of sites and a cloud forecast.</summary>
internal sealed class InstanceBuilder
{
    private readonly BuildSettings settings;
    private readonly IReadOnlyList<Site> sites;
    private readonly CloudForecast forecast;
    private readonly List<Scene> scenes;
    private readonly SlewSetups slews;
    private readonly List<Budget> budgets;
    private readonly DayRequests requests;
    private readonly CloudDoubts doubts;

    /// <exception cref="BadInputException">A site, a request or a setting is at fault.</exception>
    public InstanceBuilder(BuildSettings settings, IReadOnlyList<Site> sites, CloudForecast forecast)
    {
        (this.settings, this.sites, this.forecast) = (settings, sites, forecast);
        if (settings.Slots is < 1 or > Limits.Slots)
        {
            throw new BadInputException(
                $"--hours {settings.Hours} in slots of {settings.SlotSeconds} s must make from 1 to "
                    + $"{Limits.Slots:N0} slots");
        }

        CheckResources();
        var shared = SiteScenes.SharedGain(settings);
        var plain = sites.Select(site => SiteScenes.Of(site, shared, settings)).ToList();
        slews = new SlewSetups(plain, settings);
        var displacement = new Displacement(plain, slews.Setups, shared);
        scenes = [.. sites.Zip(plain, (site, scene) => SiteScenes.WithQuota(site, scene, displacement, settings))];
        budgets = [.. settings.Budgets.SelectMany(cap => cap.Budgets(settings))];
        requests = new DayRequests(settings, scenes, displacement);
        doubts = new CloudDoubts(forecast);
    }

    /// <summary>The day that begins so many days after the settings' start.</summary>
    /// <exception cref="BadInputException">The instance is past a limit.</exception>
    public Instance Build(string name, int daysLater = 0)
    {
        var day = settings.EmptyDay(name, daysLater);
        var clock = new DayClock(day, settings);
        var windows = new SiteWindows(settings, clock, forecast, doubts);
        var (built, observable) = (new List<Scene>(), 0L);
        foreach (var (site, scene) in sites.Zip(scenes))
        {
            built.Add(windows.Add(site, scene));
            observable += built[^1].Windows.Sum(window => window.Length);
            if (observable > Limits.SceneSlots)
            {
                throw new BadInputException(
                    $"more observable scene-slots than the limit of {Limits.SceneSlots:N0}; "
                        + "use longer slots or fewer hours");
            }
        }

        day = day with
        {
            Gain = SiteScenes.SharedGain(settings),
            Instruments = [.. settings.Satellites.Select(satellite => new Imager(satellite.Name!))],
            Scenes = built,
            Setups = slews.Setups,
            Budgets = budgets,
            BuiltWith = BuildRecord.Of(settings),
        };
        day = requests.AddTo(day, clock);
        InstanceValidator.Validate(day, name);
        return day;
    }

    /// <summary>Tells what was left out of the days built so far, and what had no effect.</summary>
    public void Report(Action<string> warn)
    {
        ReportHidden(warn);
        foreach (var resource in StatedResources().Except(settings.Budgets.Select(cap => cap.Key)))
        {
            warn($"the column {Quote($"uses {resource}")} has no effect without a --budget for that resource");
        }

        slews.Report(warn);
        requests.Report(warn);
        doubts.Report(warn);
    }

    private void ReportHidden(Action<string> warn)
    {
        if (sites.Where(site => !IsInSight(site.Lat, site.Lon)).ToList() is [_, ..] hidden)
        {
            var looksMirrored = hidden.Count == sites.Count
                && hidden.TrueForAll(site => site.Lon is > 0 and < 180 && IsInSight(site.Lat, -site.Lon));
            warn($"{CloudDoubts.Names(hidden.Select(site => site.Id))} cannot be observed: the view angle from "
                + $"longitude {string.Join(" and ", settings.Fleet.Select(satellite => satellite.Lon))} is above "
                + $"{settings.MaxViewAngle} degrees "
                + $"({(settings.Satellites.Count > 0 ? "--satellite" : "--satellite-lon")}, --max-view-angle)"
                + (looksMirrored ? "; if the list counts longitudes westwards, give --positive-longitude west" : ""));
        }

        foreach (var idle in settings.Satellites)
        {
            if (!sites.Any(site => settings.Sees(idle, site.Lat, site.Lon)))
            {
                warn($"the satellite {Quote(idle.Name!)} sees none of the sites from longitude {idle.Lon}");
            }
        }

        bool IsInSight(double lat, double lon) => settings.Fleet.Any(satellite => settings.Sees(satellite, lat, lon));
    }

    private List<string> StatedResources() =>
    [
        .. sites.SelectMany(site => site.Uses.Keys).Union(settings.Requests.SelectMany(asked => asked.Uses.Keys)),
    ];

    private void CheckResources()
    {
        var stated = StatedResources();
        var uncapped = stated.Except(settings.Budgets.Select(cap => cap.Key)).ToList();
        foreach (var cap in settings.Budgets)
        {
            // Each site would use 1 of a misspelt resource, and its column would go unread.
            var key = cap.Key;
            var fault = !stated.Contains(key) && uncapped.Find(other => Refusal.IsNear(key, other)) is { } near
                ? $"the table has no column for it; did you mean {Quote(near)}?"
                : sites.All(site => site.Uses.GetValueOrDefault(key, 1) == 0)
                    && settings.Requests.All(asked => asked.Uses.GetValueOrDefault(key) == 0)
                    ? "no site or task uses this resource"
                : null;
            if (fault is not null)
            {
                throw Refusal.Of($"--budget of {Quote(cap.Resource)}", fault);
            }
        }
    }
}
