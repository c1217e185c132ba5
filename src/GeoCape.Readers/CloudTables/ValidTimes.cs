using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;
using static GeoCape.Readers.CloudTables.TimeColumns;

namespace GeoCape.Readers.CloudTables;

/// <summary>Reads when a row's cover is valid, and of which run and member it is.</summary>
internal sealed partial class ValidTimes
{
    private readonly Table table;
    private readonly Preamble preamble;
    private readonly ReadSettings settings;
    private readonly TimeColumns columns;
    private readonly TimeReader times, runs;
    private readonly bool addsLead;
    private readonly Dictionary<Origin, Origin> origins = [];

    public ValidTimes(Table table, Preamble preamble, ReadSettings settings)
    {
        (this.table, this.preamble, this.settings) = (table, preamble, settings);
        columns = new TimeColumns(table);
        var main = columns.Main;
        times = new TimeReader(table, main, settings, columns.Text) { Parts = TimeColumns.Parts };
        runs = new TimeReader(table, Run, settings, row => row[Run]);
        var mayBeOfRun = main == Time || table.HeadingOf(main)?.Key == "forecasttime";
        addsLead = main == Run || (mayBeOfRun && !table.Has(Run) && table.Has(Lead) && IsTimeOfRun());
    }

    /// <summary>The table's place among those of its file.</summary>
    public int Rank { get; init; }

    /// <summary>Whether the table has more than one time, or members.</summary>
    public bool HasChoice => table.Has(Run) || table.Has(Lead) || table.Has(Member);

    public string Description => $"valid at {TerminalText.Quote(table.HeadingOf(columns.Main)!.Text)}"
        + (addsLead ? $" plus {TerminalText.Quote(table.HeadingOf(Lead)!.Text)}" : "");

    /// <param name="row">A reading.</param>
    /// <param name="zone">What the rows above the header say.</param>
    /// <param name="series">Names the row's scene or point.</param>
    /// <param name="isSteady">Whether a longer step than usual is a gap.</param>
    public (DateTimeOffset Time, Origin Origin) Read(Table.Row row, string zone, string series, bool isSteady)
    {
        zone = row[Preamble.Zone] is [_, ..] own ? own : zone;
        var time = times.Read(row, zone, $"{series} {row[Run]} {row[Member]} {row[Lead]}");
        var origin = new Origin(table.Source)
        {
            Run = addsLead ? time : row[Run] != "" ? runs.Read(row, zone) : table.Has(Lead) ? time - LeadOf(row) : null,
            Member = row[Member] == "" ? null : MemberOf(row),
            IsSteady = isSteady,
            Rank = Rank,
        };
        if (preamble.IsTypicalYear && settings.TypicalYear is { } year)
        {
            // An hour belongs to the day that it ends, on the station's clock.
            var offset = times.ZoneOf(row, zone).BaseUtcOffset - TimeSpan.FromSeconds(1);
            time = (time + offset).AddYears(year - (time + offset).Year) - offset;
        }

        origins.TryAdd(origin, origin);
        return (addsLead ? time + LeadOf(row) : time, origins[origin]);
    }

    private static int MemberOf(Table.Row row) => Digits().Match(row[Member]) is { Success: true } digits
        ? (int)TypedNumbers.Number(digits.Value)!.Value
        : 0;

    [GeneratedRegex("[0-9]{1,6}")]
    private static partial Regex Digits();

    private TimeSpan LeadOf(Table.Row row) => columns.LeadSeconds(row[Lead]) is { } seconds && Math.Abs(seconds) < 1e8
        ? TimeSpan.FromSeconds(Math.Round(seconds))
        : throw row.Refuse(Lead, "is not a lead time such as 6, 6h, 90m or PT6H");

    /// <summary>
    /// Runs are fewer than valid times, which shows whether the lead has been added to the time already.
    /// </summary>
    private bool IsTimeOfRun()
    {
        if (settings.IsTimeOfRun is { } said)
        {
            return said;
        }

        var rows = table.Rows().Select(row => (Time: times.Read(row, "UTC"), Lead: LeadOf(row))).ToList();
        var (asRuns, asValid) =
            (rows.DistinctBy(row => row.Time).Count(), rows.DistinctBy(row => row.Time - row.Lead).Count());
        if (asRuns != asValid || rows.TrueForAll(row => row.Lead == TimeSpan.Zero))
        {
            return asRuns < asValid;
        }

        // A step that only numbers the rows of each scene goes with one time each.
        var isCounter = table.HeadingOf(Lead) is { Key: "step", Unit: "" } && asRuns > 1
            && rows.Distinct().Count() == asRuns && rows.DistinctBy(row => row.Lead).Count() == asRuns;
        return isCounter
            ? false
            : throw Refusal.Of(
                table.Source,
                $"beside {TerminalText.Quote(table.HeadingOf(Lead)!.Text)}, the time may be that of the run or the "
                    + "valid time; settle it with --time-is run or valid");
    }
}
