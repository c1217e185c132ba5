using GeoCape.Core;
using GeoCape.Core.Scoring;
using static GeoCape.Core.Wording;

namespace GeoCape.Client.Views;

/// <summary>A score on standard output, with the totals last, where a long list leaves them in sight.</summary>
internal static class ScoreView
{
    public static void Print(Score score)
    {
        var rows = score.Scenes.Select(scene => new[]
        {
            scene.Id, Column(scene.Planned), Column(scene.Earned), Column(scene.Hindsight), $"{scene.Observations}",
            $"{scene.Lost}",
        });
        string[] header = ["scene", "planned", "earned", "hindsight", "observations", "lost"];
        new TextTable(1, header, rows) { Spare = ["observations"] }.Print();
        Console.WriteLine(string.Join(Environment.NewLine, [.. Losses(score), .. Misses(score), "", .. Totals(score)]));
    }

    private static IEnumerable<string> Losses(Score score)
    {
        var observations = score.Scenes.Sum(scene => scene.Observations);
        foreach (var losses in score.Lost.GroupBy(lost => lost.Cause).OrderBy(losses => losses.Key))
        {
            var taker = losses.Key is LossCause.Blocked or LossCause.Closed ? $"{losses.Key} slots" : $"{losses.Key}";
            yield return "";
            yield return $"{taker} took {losses.Count():N0} of {Count(observations, "observation")}";
            foreach (var seen in losses.Select(lost => score.Actual.ToObservation(lost.At)))
            {
                yield return $"  {Slot(score.Actual.Instance, seen.Slot)}  {TerminalText.Safe(seen.Scene)}";
            }
        }
    }

    private static IEnumerable<string> Misses(Score score) => score.Actual.Requests.Zip(score.Missing)
        .Where(request => request.Second > 0)
        .Select((request, index) => (index == 0 ? Environment.NewLine : "")
            + $"Request {TerminalText.Quote(request.First.Id)} lacks {request.Second:N0} of "
            + $"{Count(request.First.Visits, "visit")}, which costs {Amount(request.Second * request.First.Penalty)}");

    private static string[] Totals(Score score) =>
    [
        $"planned    {Amount(score.Planned)}",
        $"earned     {Amount(score.Earned)}" + (score is { Hindsight: > 0, Earned: >= 0 }
            ? $", {(score.IsHindsightProved ? "" : "at most ")}{Percent(score.Earned / score.Hindsight)} of hindsight"
            : ""),
        $"hindsight  {Amount(score.Hindsight)}, " + (score.IsHindsightProved
            ? "proved the most that the day offered"
            : $"not proved: the day may have offered up to {Amount(score.HindsightBound)}"),
    ];

    private static string Column(double? gain) => gain is { } known ? Rounding.InColumn(known, 3) : "-";
}
