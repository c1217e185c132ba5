using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.Collecting;

/// <summary>Applies the user's choice of run and member, and sums up in one line what was read.</summary>
internal sealed class CloudChoice(ReadSettings settings)
{
    private readonly List<string> fields = [];
    private readonly HashSet<DateTimeOffset> runs = [];
    private readonly SortedSet<int> members = [];
    private readonly HashSet<string> sources = [], usedSources = [];
    private readonly HashSet<DateTimeOffset> times = [], used = [];
    private bool hasWanted;
    private int most;

    public void Add(string field)
    {
        if (!fields.Contains(field))
        {
            fields.Add(field);
        }
    }

    public bool Wants(Origin origin)
    {
        sources.Add(origin.Source);
        _ = origin.Run is { } run && runs.Add(run);
        _ = origin.Member is { } member && members.Add(member);
        var isWanted = !(origin.Run > settings.Run) && (settings.Member is null || origin.Member == settings.Member);
        hasWanted |= isWanted;
        return isWanted;
    }

    public void Used(CloudSample sample) => times.Add(sample.Time);

    public void Used(IEnumerable<string> files, DateTimeOffset? run, int averaged)
    {
        usedSources.UnionWith(files);
        most = Math.Max(most, averaged);
        _ = run is { } known && used.Add(known);
    }

    /// <exception cref="BadInputException">The user's choice left nothing.</exception>
    public void Tell(string source)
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

        // Nothing in such a file need say that it is no member.
        var odd = !settings.IsEnsemble ? null : sources.FirstOrDefault(file => CloudNames.Words(Path.GetFileName(file))
            .Split(' ').Any(word => word is "spr" or "gespr" or "spread" or "std" or "avg" or "geavg" or "mean"));
        if (odd is not null)
        {
            settings.Warn($"{odd}: --ensemble takes it for a member; if it holds a spread or a mean, leave it out");
        }

        var unused = usedSources.Count > 0 ? sources.Except(usedSources).ToList() : [];
        if (fields.Count == 0 && unused.Count == 0 && most <= 1)
        {
            return;
        }

        string?[] parts =
        [
            fields.Count > 0 ? Wording.Some(fields) : null,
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
                1 => $"the run of {IsoTime.Format(used.Max())}{(runs.Count > 1 ? $", of {runs.Count:N0} runs" : "")}",
                _ => $"at each the newest of {runs.Count:N0} runs, up to {IsoTime.Format(used.Max())}",
            },
            most > 1 ? $"the mean of {most} members" : settings.Member is { } one ? $"member {one}" : null,
            unused.Count > 0 ? $"nothing from {Wording.Some(unused)}, being outranked or of other places" : null,
        ];
        var flags = "--cloud-variable" + (runs.Count > 1 ? ", --run" : "") + (members.Count > 1 ? ", --member" : "");
        settings.Tell($"{source}: {string.Join("; ", parts.OfType<string>())} (to choose otherwise: {flags})");
    }
}
