using static GeoCape.Core.Formats.Json.JsonText;

namespace GeoCape.Core.Scoring;

/// <summary>A score as programs read it. The field names are a promise to users.</summary>
internal static class ScoreJson
{
    public static string Write(Score score) => Block(
        ("planned", Of(score.Planned)),
        ("earned", Of(score.Earned)),
        ("hindsight", Of(score.Hindsight)),
        ("hindsightBound", Of(score.HindsightBound)),
        ("hindsightProved", score.IsHindsightProved ? "true" : "false"),
        ("scenes", Column(score.Scenes.Select(scene => Record(
            ("scene", Of(scene.Id)),
            ("planned", Of(scene.Planned) ?? "null"),
            ("earned", Of(scene.Earned)),
            ("hindsight", Of(scene.Hindsight)),
            ("observations", Of(scene.Observations)),
            ("lost", Of(scene.Lost)))))),
        ("requests", score.Missing is [] ? null : Column(score.Actual.Requests.Zip(
            score.Missing, (request, visits) => Record(("id", Of(request.Id)), ("missing", Of(visits)))))),
        ("lost", Column(score.Lost.Select(lost => Record(
            ("scene", Of(score.Actual.ToObservation(lost.At).Scene)),
            ("slot", Of(lost.At.Slot)),
            ("time", Of(score.Actual.Instance.TimeOf(lost.At.Slot))),
            ("mode", Of(score.Actual.ToObservation(lost.At).Mode)),
            ("instrument", Of(score.Actual.InstrumentIdOf(lost.At))),
            ("cause", Of(NameOf(lost.Cause))))))));

    public static string NameOf(LossCause cause) => cause.ToString().ToLowerInvariant();
}
