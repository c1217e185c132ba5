using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using GeoCape.Core;
using GeoCape.Core.Formats;

namespace GeoCape.Client.Bench;

/// <summary>
/// A benchmark's figures, unrounded. Gaps are fractions, and what was never reached is an empty cell.
/// </summary>
internal static class BenchCsv
{
    public static void WriteRuns(TextWriter writer, IEnumerable<Trial> trials) => Write(
        writer,
        trials,
        ("portfolio", trial => trial.Contender.Name),
        ("seed", trial => trial.Seed),
        ("instance", trial => TerminalText.Safe(trial.Instance)),
        ("stopReason", trial => ResultFile.NameOf(trial.Result.StopReason)),
        ("gain", trial => trial.Result.Gain),
        ("bound", trial => trial.Result.Bound),
        ("gap", trial => trial.Gap),
        ("seconds", trial => trial.Result.Seconds),
        ("secondsToPercent", trial => trial.SecondsTo(0.01)),
        ("secondsToPermille", trial => trial.SecondsTo(0.001)),
        ("secondsToProof", trial => trial.SecondsTo(0)),
        ("peakBytes", trial => trial.PeakBytes));

    public static void WriteSummary(TextWriter writer, Standing[] standings, int threads)
    {
        var peer = Standing.PeerAmong(standings);
        Write(
            writer,
            standings,
            ("portfolio", standing => standing.Contender.Name),
            ("strategies", standing => string.Join('+', standing.Contender.Strategies)),
            ("version", _ => ProductVersion.Text),
            ("threads", _ => threads),
            ("timeLimit", standing => standing.Contender.TimeLimit.TotalSeconds),
            ("seeds", standing => standing.Seeds),
            ("instances", standing => standing.Instances),
            ("proved", standing => standing.Proved),
            ("secondsToPercent", standing => standing.MedianSecondsTo(0.01)),
            ("secondsToPermille", standing => standing.MedianSecondsTo(0.001)),
            ("secondsToProof", standing => standing.MedianSecondsTo(0)),
            ("totalSeconds", standing => standing.TotalSeconds),
            ("meanGap", standing => standing.MeanGap),
            ("worstGap", standing => standing.WorstGap),
            ("meanShortfall", standing => standing.MeanShortfall),
            ("peakBytes", standing => standing.PeakBytes),
            ("speedupToPercent", standing => standing.SpeedupOver(peer, 0.01)),
            ("speedupToPermille", standing => standing.SpeedupOver(peer, 0.001)),
            ("speedupToProof", standing => standing.SpeedupOver(peer, 0)),
            ("memoryRatio", standing => standing.MemoryRatioTo(peer)),
            ("totalWork", standing => standing.TotalWork));
    }

    private static void Write<T>(
        TextWriter writer, IEnumerable<T> rows, params (string Name, Func<T, object?> Cell)[] columns)
    {
        // An instance named like a formula must stay text in a spreadsheet.
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            InjectionOptions = InjectionOptions.Escape,
        };
        using var csv = new CsvWriter(writer, settings, leaveOpen: true);
        Array.ForEach(columns, column => csv.WriteField(column.Name));
        csv.NextRecord();
        foreach (var row in rows)
        {
            Array.ForEach(columns, column => csv.WriteField($"{column.Cell(row)}"));
            csv.NextRecord();
        }
    }
}
