using GeoCape.Core;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.Collecting;

/// <summary>Applies the user's choice of run and member, and sums up in one line what was read.</summary>
internal sealed class CloudChoice(ReadSettings settings)
{
    private readonly List<string> fields = [];
    private readonly HashSet<DateTimeOffset> runs = [];
    private readonly SortedSet<int> members = [];
    private bool hasWanted;

    public void Add(string field)
    {
        if (!fields.Contains(field))
        {
            fields.Add(field);
        }
    }

    public bool Wants(Origin origin)
    {
        _ = origin.Run is { } run && runs.Add(run);
        _ = origin.Member is { } member && members.Add(member);
        var isWanted = !(origin.Run > settings.Run) && (settings.Member is null || origin.Member == settings.Member);
        hasWanted |= isWanted;
        return isWanted;
    }

    /// <exception cref="BadInputException">The user's choice left nothing.</exception>
    public void Tell(string source, SiteReadings[] sites)
    {
        if (settings.Member is { } member && !members.Contains(member))
        {
            throw Refusal.Of(source, $"--member {member}: "
                + (members.Count > 0 ? $"the members run from {members.Min} to {members.Max}" : "it is no ensemble"));
        }

        if (settings.Run is { } latest && runs.Count > 0 && !hasWanted)
        {
            throw Refusal.Of(
                source, $"--run {IsoTime.Format(latest)}: its first run is of {IsoTime.Format(runs.Min())}");
        }

        if (settings.Run is not null && runs.Count == 0)
        {
            settings.Warn($"{source}: --run has no effect, as the forecast does not say when it was made");
        }

        if (fields.Count == 0)
        {
            return;
        }

        var (times, used, most) = (new HashSet<DateTimeOffset>(), new SortedSet<DateTimeOffset>(), 0);
        foreach (var reading in sites.SelectMany(site => site.All).Where(reading => reading.Cover is not null))
        {
            times.Add(reading.Time);
            most = Math.Max(most, reading.Members);
            _ = reading.Origin.Run is { } run && used.Add(run);
        }

        string?[] parts =
        [
            Wording.Some(fields),
            times.Count switch
            {
                0 => null,
                1 => $"valid at {IsoTime.Format(times.Min())}",
                _ => $"{times.Count:N0} valid times "
                    + $"from {IsoTime.Format(times.Min())} to {IsoTime.Format(times.Max())}",
            },
            used.Count switch
            {
                0 => null,
                1 => $"the run of {IsoTime.Format(used.Max)}{(runs.Count > 1 ? $", of {runs.Count:N0} runs" : "")}",
                _ => $"at each the newest of {runs.Count:N0} runs, up to {IsoTime.Format(used.Max)}",
            },
            most > 1 ? $"the mean of {most} members" : settings.Member is { } one ? $"member {one}" : null,
        ];
        var flags = "--cloud-variable" + (runs.Count > 1 ? ", --run" : "") + (members.Count > 1 ? ", --member" : "");
        settings.Tell($"{source}: {string.Join("; ", parts.OfType<string>())} (to choose otherwise: {flags})");
    }
}
