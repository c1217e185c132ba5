using GeoCape.Core.Model;

namespace GeoCape.Solvers.Decomposition;

/// <summary>The merged stretches of slots at which a scene may start in a mode.</summary>
internal delegate SlotRange[] StartRanges(int scene, int mode);

/// <summary>Reads the free nodes of a space back as ranges, to build a narrower space from.</summary>
internal static class FreeStarts
{
    public static StartRanges Of(SearchSpace space, Func<int, SlotRange>? within = null)
    {
        var tracks = space.Tracks.ToLookup(track => track.Scene);
        return (scene, mode) =>
        {
            var limit = within?.Invoke(scene) ?? new SlotRange(0, space.Timeline.Slots);
            var ranges = new List<SlotRange>();
            foreach (var track in tracks[scene])
            {
                var row = track.Mask.AsSpan(
                    track.Node(0, mode), Math.Clamp(limit.Last + 1 - track.First, 0, track.Length));
                var from = Math.Max(0, limit.First - track.First);
                for (var at = from; at < row.Length && row[at..].IndexOf(0f) is >= 0 and var skip;)
                {
                    var first = at + skip;
                    at = row[first..].IndexOf(float.NegativeInfinity) is >= 0 and var run ? first + run : row.Length;
                    ranges.Add(new SlotRange(track.First + first, track.First + at - 1));
                }
            }

            return [.. ranges];
        };
    }
}
