using GeoCape.Core.Checking;
using GeoCape.Core.Reports;

namespace GeoCape.Core.Operating;

/// <summary>The report of the plan that is being flown, with how the day has gone so far.</summary>
internal static class DayPage
{
    public static string Render(CheckedPlan plan, DayState today, Standing standing) => HtmlReport.Render(plan, html =>
    {
        html.Add($"""
            <section id="so-far"><div class="heading"><h2>The day so far</h2></div>
            <p>Plan {today.Plans} of the day was made at {Clock(today.PlannedAt!.Value)}, and there have been
            {Wording.Count(today.Changes, "change")} since the first. What has been flown has earned
            {Wording.Amount(standing.Delivered)} of the {Wording.Amount(standing.Planned)} that the schedule should
            earn, before penalties, the cost of changes and the weights of debts. Any pinned observations lay too far
            ahead for the latest sighting to change them.</p>
            <div class="scroll brief" tabindex="0"><table>
            <thead><tr><th>Time</th><th>What happened</th></tr></thead><tbody>
            """);
        foreach (var entry in today.Recent.Reverse())
        {
            html.Add($"<tr><td>{Clock(entry.Time)}</td><td>{entry.ToString()}</td></tr>");
        }

        html.Add($"</tbody></table></div></section>");
    });

    private static string Clock(DateTimeOffset time) => $"{time.UtcDateTime:MM-dd HH:mm} UTC";
}
