using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Beam;

/// <summary>What a beam search looks up, made once for a space and its prices.</summary>
internal sealed class BeamTables
{
    private const int MostTracks = 150;
    private const int LongestOccupancy = 32;
    private const long MostCells = 6_000_000;

    /// <summary>The space must be one that they <see cref="Suit"/>.</summary>
    public BeamTables(PricedSpace priced)
    {
        Space = priced.Space;
        Tracks = Space.Tracks;
        var (timeline, groups) = (Space.Timeline, Space.Timeline.Groups);
        GroupOf = [.. Tracks.Select(track => timeline.GroupOf(track.Scene))];
        Setups = [.. Enumerable.Range(0, groups * groups).Select(pair => timeline.Setup(pair / groups, pair % groups))];
        Occupancies = [.. Tracks.SelectMany(track => track.Rules.Occupancy).Append(1).Distinct().Order()];
        First = Tracks.Min(track => track.First);
        Last = Tracks.Max(track => track.First + track.Length) + Occupancies[^1];
        Outlook = new Outlook(priced, First, Last + Occupancies[^1]);
        TimeValue = new TimeValue(timeline, Setups, priced.Prices, First, Last + Occupancies[^1]);
    }

    public SearchSpace Space { get; }

    public Track[] Tracks { get; }

    /// <summary>By track.</summary>
    public int[] GroupOf { get; }

    /// <summary>A row for each group that the instrument comes from.</summary>
    public int[] Setups { get; }

    /// <summary>Every length that a step can have, ascending.</summary>
    public int[] Occupancies { get; }

    public int First { get; }

    /// <summary>A time by which every observation has ended.</summary>
    public int Last { get; }

    public Outlook Outlook { get; }

    public TimeValue TimeValue { get; }

    /// <summary>They grow with the tracks and their separations, so they are for day-sized spaces only.</summary>
    public static bool Suit(SearchSpace space)
    {
        var (tracks, groups) = (space.Tracks, (long)space.Timeline.Groups);
        if (tracks.Length is 0 or > MostTracks || tracks.Any(track =>
            track.Rules.Occupancy.Max() > LongestOccupancy || track.Rules.NeedsDoubles || IsCounted(track)))
        {
            return false;
        }

        var span = tracks.Max(track => track.First + track.Length) - tracks.Min(track => track.First);
        var cellsPerSlot = tracks.Sum(track => (long)Outlook.States(track)) + (groups * groups);
        return (span + (2 * LongestOccupancy)) * cellsPerSlot <= MostCells;

        // A state knows each track's latest observation, and not how many came before.
        static bool IsCounted(Track track) => track.Grades.QuotaVisits > 0 || track.Grades.MostVisits < int.MaxValue;
    }
}
