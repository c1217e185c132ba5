using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>The observations in the order in which they are flown.</summary>
internal static class ScheduleSection
{
    public static void Write(Html html, CheckedPlan plan, List<SceneRow> rows)
    {
        var (instance, problem, schedule) = (plan.Instance, plan.Problem, plan.Schedule);
        html.Add($"""
            <section id="schedule"><div class="heading"><h2>Schedule</h2>
            <p class="muted">A pair gains at its second visit.</p></div>
            <div class="scroll brief" tabindex="0" role="group" aria-label="The schedule"><table><thead><tr>
            """);
        if (instance.TimeOf(0) is not null)
        {
            html.Add($"<th>UTC</th>");
        }

        if (problem.InstrumentCount > 1)
        {
            html.Add($"<th>Instrument</th>");
        }

        html.Add($"""
            <th class="number">Slot</th><th>Scene</th><th class="number">Gain</th><th>Notes</th></tr></thead><tbody>
            """);
        var earnings = rows.SelectMany(row => row.Earnings).ToDictionary(earning => earning.At);
        var pins = problem.Fixed.ToHashSet();
        var needsDates = schedule.Length > 0 && instance.TimeOf(schedule[^1].Slot)?.Date != instance.TimeOf(0)?.Date;
        foreach (var (index, (seen, setup)) in TimePrices.WithSetups(problem, schedule).Index())
        {
            var (row, earning) = (rows[seen.Scene], earnings[seen]);
            html.Add($"""<tr class="{Html.RowStyle(index)}" data-find="{row.Words}">""");
            WriteTime(html, instance, seen.Slot, needsDates);
            var kind = pins.Contains(seen) ? row.Account.Present.KindOf(seen.Slot) : null;
            if (problem.InstrumentCount > 1)
            {
                html.Add($"<td>{instance.Instruments[problem.InstrumentOf(seen)].Id}</td>");
            }

            html.Add($"""
                <td class="number">{seen.Slot}</td><td class="name">{row.Scene.Id}</td>
                <td class="number">{Rounding.InColumn(earning.Gain, 2)}</td>
                <td class="muted">{Notes(row, earning, setup, kind)}</td></tr>
                """);
        }

        html.CloseTable(schedule.Length);
    }

    /// <summary>Past midnight every row has its date, as any of them may be shown alone.</summary>
    private static void WriteTime(Html html, Instance instance, int slot, bool needsDate)
    {
        if (instance.TimeOf(slot) is not { } time)
        {
            return;
        }

        var clock =
            instance.SlotSeconds % 60 == 0 && instance.Start?.Second == 0 ? $"{time:HH:mm}" : $"{time:HH:mm:ss}";
        html.Add($"<td><small>{(needsDate ? $"{time:d MMM} " : "")}</small>{clock}</td>");
    }

    private static string Notes(SceneRow row, Earning earning, int setup, string? fixedAs)
    {
        var mode = row.Rules.Modes[earning.At.Mode];
        string?[] notes =
        [
            fixedAs,
            mode.Id,
            mode.Duration > 1 ? Count(mode.Duration, "slot") : null,
            earning.Quality < 1 ? $"quality {Amount(earning.Quality)}" : null,
            setup > 0 ? $"after a setup of {Count(setup, "slot")}" : null,
        ];
        return string.Join(", ", notes.OfType<string>());
    }
}
