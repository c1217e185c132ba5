using GeoCape.Core;
using GeoCape.Core.Files;
using GeoCape.Core.Forecast;
using GeoCape.Core.Operating;
using GeoCape.Readers;

namespace GeoCape.Client.Operating;

/// <summary>The requests that came through the inbox. A copy of each table is kept for as long as it counts.</summary>
internal sealed class RequestTables(MissionSetup setup)
{
    private readonly Mission mission = setup.Mission;
    private readonly Dictionary<string, List<SiteRequest>> tables = [];

    /// <summary>The mission with the requests of the state's day. Of those with one id, the last counts.</summary>
    /// <remarks>A request for a site that has since left the list is passed over.</remarks>
    public Mission AddTo(MissionState state) => With(state.Received.Requests, state.Today.Number, request =>
        request.Scene is null
        || mission.Sites.Any(site => site.Id.Equals(request.Scene, StringComparison.OrdinalIgnoreCase)));

    /// <exception cref="BadInputException">The table is at fault, on any day for which it asks.</exception>
    public (MissionState, string News) Take(MissionState state, string path, string hash, DateTimeOffset now)
    {
        var table = new KeptRequests($"requests-{hash[..16]}{Path.GetExtension(path)}", mission.DayAt(now));
        var rows = tables[table.File] = RequestFile.Read(path, setup.Reading);
        if (rows.Count > 0 && rows.TrueForAll(row => (row.Latest as TimeLimit.Once)?.Time <= now))
        {
            throw Refusal.Of(path, "the requests are stale: the time of each is over");
        }

        var days = rows.SelectMany(row => (TimeLimit?[])[row.Earliest, row.Latest]).OfType<TimeLimit.Once>()
            .Select(limit => mission.DayAt(limit.Time - mission.Freeze)).Append(table.Day).Distinct();
        foreach (var day in days.Where(day => day >= table.Day))
        {
            var trial = setup.Fresh with { Today = new DayState { Number = day } };
            _ = new Standing(With([table], day, _ => true), trial, trial.Received.Outlook(), now);
        }

        AtomicFile.WriteBytes(Path.Combine(setup.StateFolder, table.File), copy => Intake.Copy(path, copy));
        var live = state.Received.Requests.SkipWhile(kept =>
            RowsOf(kept).TrueForAll(row => LastDay(row, kept) < state.Today.Number));
        return (
            state with { Received = state.Received with { Requests = [.. live, table] } },
            Wording.Count(rows.Count, "request"));
    }

    private Mission With(IEnumerable<KeptRequests> kept, int day, Func<SiteRequest, bool> isKnown)
    {
        var rows = kept.Reverse()
            .SelectMany(table => RowsOf(table).Select(row => (Row: row, Last: LastDay(row, table))))
            .DistinctBy(one => one.Row.Id).Where(one => day <= one.Last && isKnown(one.Row)).Select(one => one.Row);
        return mission with
        {
            Build = mission.Build with { Requests = [.. rows.UnionBy(mission.Build.Requests, row => row.Id)] },
        };
    }

    /// <summary>A request with no date is for the day on which it came.</summary>
    private int LastDay(SiteRequest request, KeptRequests table) =>
        (request.Latest as TimeLimit.Once ?? request.Earliest as TimeLimit.Once) is { } limit
            ? Math.Max(table.Day, mission.DayAt(limit.Time - mission.Freeze))
            : table.Day;

    private List<SiteRequest> RowsOf(KeptRequests table) => tables.TryGetValue(table.File, out var rows)
        ? rows
        : tables[table.File] = RequestFile.Read(Path.Combine(setup.StateFolder, table.File), setup.Reading);
}
