using GeoCape.Core.Model;
using GeoCape.Core.Sky;

namespace GeoCape.Core.Forecast;

/// <summary>
/// Setups from a slew rate. Between two groups it is the widest turn from a scene of one to a scene of the other,
/// and the time to settle, rounded up to slots; within a group there is none. Each satellite has its own.
/// </summary>
internal sealed class SlewSetups
{
    /// <summary>More would make a setup table that is too large for an instance file.</summary>
    private const int MostGroups = 1000;

    private readonly BuildSettings settings;
    private double narrowest = double.PositiveInfinity, widest;

    /// <exception cref="BadInputException">There are too many groups.</exception>
    public SlewSetups(IReadOnlyList<Scene> scenes, BuildSettings settings)
    {
        this.settings = settings;
        if (settings.SlewRate is null && settings.SettlingTime == TimeSpan.Zero)
        {
            return;
        }

        foreach (var satellite in settings.Fleet)
        {
            // A named satellite has a mode only for the scenes that it sees.
            Add(satellite, scenes.Where(scene =>
                satellite.Name is null || settings.Sees(satellite, scene.Lat!.Value, scene.Lon!.Value)));
        }
    }

    public List<Setup> Setups { get; } = [];

    public void Report(Action<string> warn)
    {
        if (settings.SlewRate is { } rate && widest > 0 && SlotsFor(narrowest) == SlotsFor(widest))
        {
            warn("with this --slew-rate every turn rounds to the same setup, of "
                + $"{Wording.Count(SlotsFor(widest), "slot")}: turns take from {Wording.Seconds(narrowest / rate)} to "
                + $"{Wording.Seconds(widest / rate)}, and a slot {settings.SlotSeconds} s; "
                + "shorter slots or another --slew-allowance tell near from far");
        }
    }

    private int SlotsFor(double degrees) => Math.Max(0, settings.SlotsCovering(
        (degrees / (settings.SlewRate ?? double.PositiveInfinity))
        + (settings.SettlingTime - settings.SlewAllowance).TotalSeconds));

    private void Add(Spacecraft satellite, IEnumerable<Scene> scenes)
    {
        var groups = scenes.GroupBy(
            scene => scene.Group ?? scene.Id,
            scene => Satellite.LineOfSight(satellite.Lon, scene.Lat!.Value, scene.Lon!.Value)).ToList();
        if (groups.Count > MostGroups)
        {
            throw new BadInputException(
                $"{(settings.SlewRate is null ? "--settling-time" : "--slew-rate")} takes at most {MostGroups:N0} "
                    + $"groups, not {groups.Count:N0}; give nearby scenes one group");
        }

        var turns =
            from first in groups
            from second in groups
            where first.Key != second.Key
            let degrees = first.Max(one => second.Max(other => Globe.DegreesBetween(one, other)))
            where degrees > 0
            select (From: first.Key, To: second.Key, degrees);
        foreach (var (from, to, degrees) in turns)
        {
            (narrowest, widest) = (Math.Min(narrowest, degrees), Math.Max(widest, degrees));
            if (SlotsFor(degrees) is > 0 and var slots)
            {
                Setups.Add(new Setup(from, to, slots) { Instrument = satellite.Name });
            }
        }
    }
}
