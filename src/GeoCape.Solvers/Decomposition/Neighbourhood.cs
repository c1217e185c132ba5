using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Decomposition;

internal enum NeighbourhoodKind
{
    /// <summary>Every scene, for a stretch of time.</summary>
    Stretch,

    /// <summary>Some scenes that compete for one slot, all day.</summary>
    Rivals,

    /// <summary>Some of those scenes, for a longer stretch.</summary>
    RivalsInStretch,
}

/// <summary>Frees part of a schedule and pins the rest.</summary>
internal static class Neighbourhood
{
    /// <param name="space">Where freed observations may go.</param>
    /// <param name="schedule">A feasible schedule.</param>
    /// <param name="kind">Which part to free.</param>
    /// <param name="share">About how much of the day's observations to free, up to 1.</param>
    /// <param name="random">Chooses the place.</param>
    public static SearchSpace Around(
        SearchSpace space, Placement[] schedule, NeighbourhoodKind kind, double share, Random random)
    {
        var (timeShare, sceneShare) = kind switch
        {
            NeighbourhoodKind.Stretch => (share, 1),
            NeighbourhoodKind.Rivals => (1, share),
            _ => (Math.Sqrt(share), Math.Sqrt(share)),
        };
        var (first, last) =
            (space.Tracks.Min(track => track.First), space.Tracks.Max(track => track.First + track.Length));
        var centre = random.Next(first, last);
        var length = (int)Math.Ceiling(timeShare * (last - first));
        var start = Math.Clamp(centre - (length / 2), first, last - length);
        var stretch = new SlotRange(start, start + length - 1);

        var rivals = space.Tracks
            .OrderBy(track => Math.Max(0, Math.Max(track.First - centre, centre - track.First - track.Length))
                + (random.NextDouble() * length / 4))
            .Select(track => track.Scene).Distinct().ToArray();
        var freed = rivals.Take((int)Math.Ceiling(sceneShare * rivals.Length)).ToHashSet();

        var pins = schedule.Where(o => !freed.Contains(o.Scene) || o.Slot < stretch.First || o.Slot > stretch.Last)
            .Union(space.Pins);
        var starts = FreeStarts.Of(space, scene => freed.Contains(scene) ? stretch : new SlotRange(0, -1));
        var part = new SpaceBuilder(space.Problem, space.Timeline, space.Scale).Build([.. pins], starts);
        Work.Spend((3000.0 * space.Problem.Scenes.Length) + (300.0 * schedule.Length) + (10 * part.Starts)
            + (100.0 * space.Timeline.Groups * schedule.Length));
        return part with { Parameters = space.Parameters };
    }
}
