using GeoCape.Core.Model;
using GeoCape.Core.Sky;

namespace GeoCape.Core.Forecast;

/// <summary>Works out for one day when each site can be imaged, how well, from where, and why not otherwise.</summary>
internal sealed class SiteWindows(BuildSettings settings, DayClock clock, CloudForecast forecast, CloudDoubts doubts)
{
    private readonly (double Lat, double Lon)[] sunOverhead = Array.ConvertAll(clock.Times, Sun.Overhead);

    public Scene Add(Site site, Scene scene)
    {
        View[] views =
        [
            .. settings.Fleet.Where(satellite => settings.Sees(satellite, site.Lat, site.Lon))
                .Select(satellite => new View(satellite, satellite.ViewAngle(site.Lat, site.Lon))),
        ];
        if (views.Length == 0)
        {
            return scene with { Closed = [new(0, clock.Slots - 1, ClosedStretch.ViewAngle)] };
        }

        var series = forecast.BySite.GetValueOrDefault(site.Id) ?? CloudSeries.Empty;
        var (isWanted, best) = (clock.Within(site.Earliest, site.Latest), views.MinBy(view => view.Angle)!);
        var (closed, quality) = (new List<ClosedStretch>(), new List<QualityStretch>());
        for (var slot = 0; slot < clock.Slots; slot++)
        {
            var reading = series.At(clock.Times[slot]);
            var zenith = Sun.ZenithDegrees(sunOverhead[slot], site.Lat, site.Lon);
            var isLit = zenith < settings.MaxZenith;
            if ((isLit || reading.Cover is null) && slot >= settings.FirstPlannedSlot)
            {
                doubts.Note(site.Id, clock.Times[slot], reading);
            }

            // Slots outside the windows are graded too, for the observations that a replan or a pin fixes there.
            if (isLit && reading.Cover is { } cover && (settings.GradesCloud || settings.GradesAirMass))
            {
                QualityGrades.Append(quality, slot, QualityGrades.Of(cover, zenith, best.Angle, settings));
            }

            foreach (var view in isLit && settings.GradesAirMass ? views : [])
            {
                view.Transmission += 2 / Light.AirMass(zenith, view.Angle);
            }

            // The margin lets 60% meet a limit of 0.6 however each was rounded.
            var reason = !isLit ? ClosedStretch.Night
                : !isWanted(slot) ? ClosedStretch.Hours
                : reading.Cover is null ? ClosedStretch.NoForecast
                : reading.Cover > settings.MaxCloud + 1e-9 ? ClosedStretch.Cloud
                : OpenViews(site, views, slot) ? null
                : ClosedStretch.Glint;
            if (reason is not null)
            {
                Close(closed, slot, reason);
            }
        }

        var windows = SlotRange.Merge(views.SelectMany(view => view.Open));
        scene = scene with { Windows = windows, Quality = quality, Closed = closed };
        return settings.Satellites.Count == 0
            ? scene
            : scene with { Duration = 1, Modes = [.. views.Select(view => ModeOf(view, best, scene))] };
    }

    private static void Close(List<ClosedStretch> closed, int slot, string reason)
    {
        if (closed is [.., var last] && last.Last == slot - 1 && last.Reason == reason)
        {
            closed[^1] = last with { Last = slot };
        }
        else
        {
            closed.Add(new ClosedStretch(slot, slot, reason));
        }
    }

    /// <summary>Opens a slot to each view that is clear of glint, and tells whether any is.</summary>
    private bool OpenViews(Site site, View[] views, int slot)
    {
        var isOpen = false;
        foreach (var view in views)
        {
            if (settings.MinGlintAngle == 0
                || Light.GlintDegrees(sunOverhead[slot], view.Satellite.Lon, site.Lat, site.Lon)
                    >= settings.MinGlintAngle)
            {
                view.Add(slot);
                isOpen = true;
            }
        }

        return isOpen;
    }

    /// <summary>
    /// The slots are graded for the best view. A mode has one quality, so another view gets its share over the day.
    /// </summary>
    private Mode ModeOf(View view, View best, Scene scene)
    {
        var share = best.Transmission > 0 ? view.Transmission / best.Transmission : 1;
        var quality = Math.Max(settings.QualityStep, QualityGrades.Round(share, settings.QualityStep));
        return new Mode(view.Satellite.Name!, scene.Duration, quality)
        {
            Instrument = view.Satellite.Name,
            Windows = view.Open.SequenceEqual(scene.Windows) ? null : view.Open,
        };
    }

    /// <summary>One satellite's view of the site.</summary>
    private sealed class View(Spacecraft satellite, double angle)
    {
        public Spacecraft Satellite => satellite;

        public double Angle => angle;

        public List<SlotRange> Open { get; } = [];

        /// <summary>The factor of its air mass, added up over the sunlit slots.</summary>
        public double Transmission { get; set; }

        public void Add(int slot)
        {
            if (Open is [.., var last] && last.Last == slot - 1)
            {
                Open[^1] = last with { Last = slot };
            }
            else
            {
                Open.Add(new SlotRange(slot, slot));
            }
        }
    }
}
