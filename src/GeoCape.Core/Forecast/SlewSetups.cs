using GeoCape.Core.Model;
using GeoCape.Core.Sky;

namespace GeoCape.Core.Forecast;

/// <summary>
/// Setups from a slew rate. Between two groups it is the widest turn from a scene of one to a scene of the other,
/// and the time to settle, rounded up to slots; within a group there is none.
/// </summary>
internal static class SlewSetups
{
    /// <summary>More would make a setup table that is too large for an instance file.</summary>
    private const int MostGroups = 1000;

    public static List<Setup> Of(IReadOnlyList<Scene> scenes, BuildSettings settings)
    {
        if (settings.SlewRate is null && settings.SettlingTime == TimeSpan.Zero)
        {
            return [];
        }

        var rate = settings.SlewRate ?? double.PositiveInfinity;
        var extraSeconds = (settings.SettlingTime - settings.SlewAllowance).TotalSeconds;
        var groups = scenes.GroupBy(
            scene => scene.Group ?? scene.Id,
            scene => Satellite.LineOfSight(settings.SatelliteLon, scene.Lat!.Value, scene.Lon!.Value)).ToList();
        if (groups.Count > MostGroups)
        {
            throw new BadInputException(
                $"{(settings.SlewRate is null ? "--settling-time" : "--slew-rate")} takes at most {MostGroups:N0} "
                    + $"groups, not {groups.Count:N0}; give nearby scenes one group");
        }

        return
        [
            .. from first in groups
               from second in groups
               where first.Key != second.Key
               let degrees = first.Max(one => second.Max(other => Globe.DegreesBetween(one, other)))
               let slots = settings.SlotsCovering((degrees / rate) + extraSeconds)
               where degrees > 0 && slots > 0
               select new Setup(first.Key, second.Key, slots),
        ];
    }
}
