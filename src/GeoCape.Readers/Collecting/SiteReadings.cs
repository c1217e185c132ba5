using System.Runtime.InteropServices;

namespace GeoCape.Readers.Collecting;

/// <summary>The best reading so far at each time for one site: from the nearest point, then the newest run.</summary>
internal sealed class SiteReadings
{
    /// <summary>Files place one point a little differently.</summary>
    private const double SamePlaceKm = 0.5;

    private readonly Dictionary<DateTimeOffset, Kept> kept = [];
    private double keptKm = double.PositiveInfinity;

    /// <summary>
    /// How far the nearest point was that did not reach the site; infinite for a grid, null with none.
    /// </summary>
    public double? MissedKm { get; set; }

    /// <summary>The least share of its outline that a mean was taken over.</summary>
    public double LeastShare { get; set; } = 1;

    public IEnumerable<(DateTimeOffset Time, double? Cover, Origin Origin, int Members)> All => kept.Select(one =>
        (one.Key, one.Value.Members > 1 ? Math.Round(one.Value.Cover!.Value, 6) : one.Value.Cover, one.Value.Origin,
            one.Value.Members));

    public int Count => kept.Count;

    /// <returns>The reading that this one contradicts and replaces, where nothing says which is the better.</returns>
    public (Origin Origin, int Line)? Offer(DateTimeOffset time, double? cover, Origin origin, double km, int line)
    {
        if (km > keptKm + SamePlaceKm)
        {
            return null;
        }

        if (km < keptKm - SamePlaceKm)
        {
            kept.Clear();
            keptKm = km;
        }

        ref var old = ref CollectionsMarshal.GetValueRefOrAddDefault(kept, time, out var exists);
        var offered = new Kept(cover, origin, line, 1);
        var lead = !exists ? 1
            : old.Origin == origin ? 0
            : cover is null != old.Cover is null ? (cover is null ? -1 : 1)
            : origin.Run > old.Origin.Run ? 1
            : origin.Run < old.Origin.Run ? -1
            : old.Origin.Rank.CompareTo(origin.Rank);
        if (lead != 0)
        {
            old = lead > 0 ? offered : old;
            return null;
        }

        if (origin.Member != old.Origin.Member && cover is not null)
        {
            var members = old.Members + 1;
            old = offered with { Cover = old.Cover + ((cover - old.Cover) / members), Members = members };
            return null;
        }

        if (old.Cover == cover || old.Members > 1)
        {
            return null;
        }

        var rival = (old.Origin, old.Line);
        old = offered;
        return rival;
    }

    private readonly record struct Kept(double? Cover, Origin Origin, int Line, int Members);
}
