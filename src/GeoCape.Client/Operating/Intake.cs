using System.Security.Cryptography;
using GeoCape.Core;
using GeoCape.Core.Files;
using GeoCape.Core.Forecast;
using GeoCape.Core.Operating;
using GeoCape.Readers;

namespace GeoCape.Client.Operating;

/// <summary>Takes the files of the inbox into a mission's state, or sets them aside.</summary>
internal sealed class Intake(MissionSetup setup)
{
    /// <summary>A table that does not say what it is counts as seen if it ends in the past, but this lately.</summary>
    private static readonly TimeSpan Lately = TimeSpan.FromMinutes(90);

    private static readonly TimeSpan LongestModelStep = TimeSpan.FromHours(3);

    private readonly Mission mission = setup.Mission;
    private readonly RequestTables requests = new(setup);

    /// <summary>The mission with the requests that have arrived for the state's day.</summary>
    public Mission MissionOf(MissionState state) => requests.AddTo(state);

    /// <returns>The new state, and the journal's entry unless the file is no news.</returns>
    public (MissionState State, JournalEntry? Entry) Take(MissionState state, Arrival file, DateTimeOffset now)
    {
        var (hash, entry) = ("", default(JournalEntry));
        var next = state;
        try
        {
            // A pipe has no length either, and opening it would wait for ever.
            hash = file.Length > 0 ? HashOf(file.Path) : throw Refusal.Of(file.Path, "the file is empty");
            if (state.Received.Files.GetValueOrDefault(file.Name)?.Sha256 != hash)
            {
                (next, var news) = Read(state, file, hash, now);
                var isSighting =
                    next.Received.Seen != state.Received.Seen && next.Received.Forecast == state.Received.Forecast;
                next = next.DueFor(file.Name, isSighting);
                entry = new JournalEntry(now, "received") { Message = news };
            }
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // No file may end a mission, whatever it makes its reader throw.
            var cause = failure is BadInputException ? failure.Message : $"{file.Path}: {failure.Message}";
            next = state with { Received = state.Received with { SetAside = state.Received.SetAside + 1 } };
            entry = new JournalEntry(now, "set-aside") { Message = TerminalText.Safe(cause) };
        }

        if (!file.IsUnchanged)
        {
            return (state, null);
        }

        if (entry?.Event == "set-aside" && hash != "")
        {
            var name = $"{next.Received.SetAside:0000}-{Path.GetFileName(file.Path)}";
            AtomicFile.WriteBytes(Path.Combine(setup.Folder, "set-aside", name), target => Copy(file.Path, target));
        }

        var files = new Dictionary<string, KnownFile>(next.Received.Files) { [file.Name] = new(file.Stamp, hash) };
        return (
            next with { Received = next.Received with { Files = files } },
            entry is null ? null : entry with { File = file.Name, Sha256 = hash });
    }

    public static void Copy(string path, Stream target)
    {
        using var source = InputFile.Open(path);
        source.CopyTo(target);
    }

    public static string HashOf(string path)
    {
        using var file = InputFile.Open(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    private (MissionState, string News) Read(MissionState state, Arrival file, string hash, DateTimeOffset now)
    {
        var name = Path.GetFileName(file.Path);
        return Is("failed") ? ReadFailures(state, file.Path, now)
            : Is("blocked") ? ReadOutages(state, file.Path, now)
            : Is("requests") ? requests.Take(state, file.Path, hash, now)
            : ReadCloud(state, file.Path, now, isCalledSeen: Is("seen"));

        bool Is(string kind) => name.StartsWith(kind, StringComparison.OrdinalIgnoreCase);
    }

    private (MissionState, string) ReadFailures(MissionState state, string path, DateTimeOffset now)
    {
        var (today, booked) = (mission.NameOf(state.Today.Number), state.Bookings.ToDictionary(one => one.Id));
        var ids = NoticeFiles.ReadFailures(path, setup.Reading, id =>
            booked.TryGetValue(id, out var booking) ? (booking.Start > now ? "has not begun" : null)
            : IsOfClosedDay(id) ? null
            : "is not in current.csv").ToHashSet();
        var failed = state.Bookings.Select(one => ids.Contains(one.Id) ? one with { HasFailed = true } : one);
        var late = ids.Count(id => !booked.ContainsKey(id));
        return (
            state with { Bookings = [.. failed] },
            Wording.Count(ids.Count, "failed observation") + (late > 0 ? $", {late} of them of closed days" : ""));

        bool IsOfClosedDay(string id) => id.Length > today.Length && IsoTime.Parse(id[..today.Length]) is not null
            && string.CompareOrdinal(id[..today.Length], today) < 0;
    }

    private (MissionState, string) ReadOutages(MissionState state, string path, DateTimeOffset now)
    {
        var day = new Standing(mission, state, state.Received.Outlook(), now).Problem.Instance;
        var outages = NoticeFiles.ReadOutages(path, setup.Reading, [.. day.Instruments.Select(one => one.Id)]);

        // What can no longer be cancelled stays on the record; the replan cancels the rest.
        var taken = state.Bookings.Select(one =>
            outages.Exists(outage => outage.Takes(one)) ? one with { HasFailed = true } : one);
        return (
            state with { Outages = [.. state.Outages.Union(outages)], Bookings = [.. taken] },
            Wording.Count(outages.Count, "outage"));
    }

    private (MissionState, string) ReadCloud(MissionState state, string path, DateTimeOffset now, bool isCalledSeen)
    {
        var (received, news, stale) = (state.Received, new List<string>(), "it has no reading for any of the sites");
        var dayStart = mission.StartOf(state.Today.Number);
        foreach (var (run, isObserved, cloud) in ForecastFiles.ReadRuns([path], mission.Sites, setup.Reading))
        {
            if (cloud.BySite.Values.Max(series => series.Span?.Last) is not { } last)
            {
                continue;
            }

            if (isObserved || isCalledSeen || (run is null && last <= now && now - last <= Lately))
            {
                stale = $"it was seen at {IsoTime.Format(last)}, which is over a day ago";
                if (now - last <= TimeSpan.FromDays(1))
                {
                    received = received.WithSeen(Sightings.Of(cloud), dayStart);
                    news.Add($"cloud seen over {Wording.Count(cloud.BySite.Count, "site")} by {IsoTime.Format(last)}");
                }

                continue;
            }

            var (forecast, issued) = run is { } began ? AsPartOfRun(cloud, began, last) : (cloud, now);
            var merged = received.WithForecast(forecast, issued, dayStart);
            stale = last <= now
                ? $"the forecast is stale: it ends at {IsoTime.Format(last)}, and it is {IsoTime.Format(now)}"
                : $"the forecast is stale: newer ones than its run of {IsoTime.Format(run ?? now)} cover all of it";
            if (forecast.BySite.Any(site => CoversAhead(site.Value, now)
                && ForecastSteps.Counts(merged.Forecast[site.Key], issued, now)))
            {
                received = merged;
                news.Add($"a forecast for {Wording.Count(cloud.BySite.Count, "site")} until {IsoTime.Format(last)}");
            }
        }

        return news.Count > 0
            ? (state with { Received = received }, Wording.Some(news))
            : throw Refusal.Of(path, stale);
    }

    /// <summary>
    /// Models deliver a file for each hour ahead, in any order. Each holds until a later hour of its run, which
    /// outranks it by counting as issued an instant later.
    /// </summary>
    private (CloudForecast, DateTimeOffset) AsPartOfRun(CloudForecast cloud, DateTimeOffset run, DateTimeOffset last)
    {
        if (cloud.BySite.Values.Any(series => series.Span?.First < last))
        {
            return (cloud, run);
        }

        var hold = setup.Reading.Hold ?? LongestModelStep;
        var held = cloud.BySite.ToDictionary(
            site => site.Key, site => new CloudSeries(site.Value.Samples, isSteady: false, hold, isObserved: false));
        return (cloud with { BySite = held }, run.AddTicks((long)(last - run).TotalMinutes));
    }

    private static bool CoversAhead(CloudSeries series, DateTimeOffset now) =>
        series.Span?.Last > now || series.At(now).Cover is not null;
}
