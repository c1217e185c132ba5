using GeoCape.Core;

namespace GeoCape.Readers.Collecting;

/// <summary>Makes one cover of the readings of one place, time and run.</summary>
internal static class MemberMean
{
    /// <summary>The same field differs by this much between two packings.</summary>
    private const double SameCover = 0.005;

    /// <param name="readings">In the order in which they were read.</param>
    /// <param name="site">Names the site in messages.</param>
    /// <param name="isEnsemble">Whether the user says that each file is a member.</param>
    /// <exception cref="BadInputException">Two differ, and nothing says that they are different members.</exception>
    public static (double? Cover, int Members) Of(ReadOnlySpan<SiteReading> readings, string site, bool isEnsemble)
    {
        if (readings is [var only])
        {
            return (double.IsNaN(only.Cover) ? null : only.Cover, 1);
        }

        var members = new Dictionary<(int, string?, string?), SiteReading>();
        var (sum, count) = (0.0, 0);
        foreach (var reading in readings)
        {
            var origin = reading.Origin;
            var key = (origin.Member ?? 0, origin.Family, isEnsemble ? origin.Source : null);
            var isKnown = members.TryGetValue(key, out var rival);
            var isRow = isKnown && reading.Line > 0 && rival.Origin.Source == origin.Source;
            if (isRow && !origin.IsObserved && !reading.Cover.Equals(rival.Cover))
            {
                throw TwoRows($"scene {TerminalText.Quote(site)}", origin, reading.Time, reading.Line, rival.Line);
            }

            if (double.IsNaN(reading.Cover) || (isKnown && Math.Abs(reading.Cover - rival.Cover) <= SameCover))
            {
                members.TryAdd(key, reading);
                continue;
            }

            // Two observers of one sky may both be right.
            if (isKnown && !double.IsNaN(rival.Cover) && !isEnsemble && !origin.IsObserved)
            {
                throw Disagreement(site, reading, rival);
            }

            (members[key], sum, count) = (reading, sum + reading.Cover, count + 1);
        }

        return (count switch { 0 => null, 1 => sum, _ => Math.Round(sum / count, 6) }, count);
    }

    public static BadInputException TwoRows(string place, Origin origin, DateTimeOffset time, int line, int other) =>
        Refusal.AtLine(origin.Source, line, $"{place} has another cover for {IsoTime.Format(time)} on line {other}");

    private static BadInputException Disagreement(string site, SiteReading reading, SiteReading rival) => Refusal.Of(
        reading.Origin.Source,
        $"it gives {TerminalText.Quote(site)} a cover of {reading.Cover:0.###} at {IsoTime.Format(reading.Time)}, and "
            + (rival.Origin.Source == reading.Origin.Source ? "also" : $"{rival.Origin.Source} gives")
            + $" {rival.Cover:0.###}, and neither is of a newer run; "
            + "if they are members of an ensemble, --ensemble averages them");
}
