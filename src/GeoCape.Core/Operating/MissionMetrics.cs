using System.Globalization;
using System.Text;

namespace GeoCape.Core.Operating;

/// <summary>A mission's figures in Prometheus' text format, which serves both a file and a port.</summary>
internal static class MissionMetrics
{
    /// <param name="mission">Has the goals.</param>
    /// <param name="state">As it was last stored.</param>
    /// <param name="standing">Of that state.</param>
    /// <param name="now">On the mission's clock.</param>
    public static string Render(Mission mission, MissionState state, Standing standing, DateTimeOffset now)
    {
        var (text, today, received) = (new StringBuilder(), state.Today, state.Received);
        var lastSeen = received.Seen.Values.Max(seen => seen is [.., var last] ? last.Time : (DateTimeOffset?)null);
        var issued = received.ForecastTime ?? received.Began;
        Add("forecast_age_seconds", "Time since the newest forecast was issued.", Age(issued));
        Add("reading_age_seconds", "Time since cloud was last seen.", Age(lastSeen));
        Add("plan_age_seconds", "Time since the day was last planned.", Age(today.PlannedAt));
        Add("replan_due", "1 while a replan is due and has not succeeded.", state.Due.Count > 0 ? 1 : 0);
        Add("changes_total", "Commands after each day's first plan.", state.Totals.Changes + today.Changes);
        Add("set_aside_files_total", "Broken and stale files.", received.SetAside);
        Add("planned_gain", "What the day's schedule is expected to earn.", standing.Planned);
        Add("delivered_gain", "What has been flown today has earned.", standing.Delivered);
        Add("delivered_gain_total", "What the days that are over have earned.", state.Totals.Earned);
        Add(
            "overdue_sites",
            "Sites that have waited for longer than their goal allows.",
            new Debts(mission, state.LastMet, today.Number).Overdue.Except(standing.Met).Count());
        Describe("unmet_requests", "Requests that the day's schedule does not meet.");
        AddUnmet(true);
        AddUnmet(false);
        Add(
            "heartbeat_timestamp_seconds",
            "When these figures were taken, on the machine's clock.",
            DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        return text.ToString();

        double? Age(DateTimeOffset? time) =>
            time is { } then ? Math.Round(Math.Max(0, (now - then).TotalSeconds)) : null;

        void Describe(string name, string help) => text.Append(CultureInfo.InvariantCulture, $"""
            # HELP geocape_mission_{name} {help}
            # TYPE geocape_mission_{name} {(name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge")}

            """);

        void Add(string name, string help, double? value)
        {
            if (value is not null)
            {
                Describe(name, help);
                text.Append(CultureInfo.InvariantCulture, $"geocape_mission_{name} {value:G12}\n");
            }
        }

        void AddUnmet(bool isRequired) => text.Append(
            CultureInfo.InvariantCulture,
            $"geocape_mission_unmet_requests{{required=\"{(isRequired ? "true" : "false")}\"}} "
                + $"{standing.Unmet.Count(request => request.IsRequired == isRequired)}\n");
    }
}
