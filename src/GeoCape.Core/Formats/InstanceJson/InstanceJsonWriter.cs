using GeoCape.Core.Formats.Json;
using GeoCape.Core.Model;
using static GeoCape.Core.Formats.Json.JsonText;

namespace GeoCape.Core.Formats.InstanceJson;

/// <summary>Writes an instance as JSON, leaving out every field that has its default.</summary>
internal static class InstanceJsonWriter
{
    public static string Write(Instance instance) => Block(
        ("format", Of(FormatNames.Instance)),
        ("name", Of(instance.Name)),
        ("start", Of(instance.Start)),
        ("slotSeconds", Of(instance.SlotSeconds)),
        ("slots", Of(instance.Slots)),
        ("builtWith", instance.BuiltWith is { } options ? Map(options, Of) : null),
        ("gain", Gain(instance.Gain)),
        ("instruments", instance.Instruments.Count > 0 ? Column(instance.Instruments.Select(MissionJson.Write)) : null),
        ("scenes", Column(instance.Scenes.Select(Scene))),
        ("setups", instance.Setups.Count > 0 ? Column(instance.Setups.Select(Setup)) : null),
        ("blocked", instance.Blocked.Count > 0 ? Ranges(instance.Blocked) : null),
        ("earliest", instance.Earliest != 0 ? Of(instance.Earliest) : null),
        ("fixed", instance.Fixed.Count > 0 ? Column(instance.Fixed.Select(Observation)) : null),
        ("failed", instance.Failed.Count > 0 ? Column(instance.Failed.Select(Observation)) : null),
        ("budgets", instance.Budgets.Count > 0 ? Column(instance.Budgets.Select(MissionJson.Write)) : null),
        ("requests", instance.Requests.Count > 0 ? Column(instance.Requests.Select(MissionJson.Write)) : null),
        ("changes", instance.Changes is { } changes ? MissionJson.Write(changes) : null)) + "\n";

    private static string Scene(Scene scene) => Record(
        ("id", Of(scene.Id)),
        ("lat", Of(scene.Lat)),
        ("lon", Of(scene.Lon)),
        ("group", Of(scene.Group)),
        ("instrument", Of(scene.Instrument)),
        ("uses", MissionJson.Write(scene.Uses)),
        ("duration", scene.Duration != 1 ? Of(scene.Duration) : null),
        ("modes", scene.Modes.Count > 0 ? Row(scene.Modes.Select(Mode)) : null),
        ("gain", Gain(scene.Gain)),
        ("visitValue", scene.VisitValue != 0 ? Of(scene.VisitValue) : null),
        ("quota", scene.Quota is { } quota ? Record(("visits", Of(quota.Visits)), ("value", Of(quota.Value))) : null),
        ("maxVisits", Of(scene.MaxVisits)),
        ("windows", Ranges(scene.Windows)),
        ("quality", scene.Quality.Count > 0 ? Row(scene.Quality.Select(Stretch)) : null),
        ("closed", scene.Closed.Count > 0 ? Row(scene.Closed.Select(Closed)) : null));

    private static string Closed(ClosedStretch stretch) =>
        Row([Of(stretch.First), Of(stretch.Last), Of(stretch.Reason)]);

    private static string Stretch(QualityStretch stretch) =>
        Row([Of(stretch.First), Of(stretch.Last), Of(stretch.Quality)]);

    private static string? Gain(GainRule? gain) => gain is null ? null : Record(
        ("minSeparation", Of(gain.MinSeparation)),
        ("maxSeparation", Of(gain.MaxSeparation)),
        ("valueAtMin", Of(gain.ValueAtMin)),
        ("valueAtMax", Of(gain.ValueAtMax)));

    private static string Mode(Mode mode) => Record(
        ("id", Of(mode.Id)),
        ("instrument", Of(mode.Instrument)),
        ("duration", Of(mode.Duration)),
        ("quality", Of(mode.Quality)),
        ("uses", MissionJson.Write(mode.Uses)),
        ("windows", mode.Windows is { } windows ? Ranges(windows) : null));

    private static string Setup(Setup setup) => Record(
        ("from", Of(setup.From)),
        ("to", Of(setup.To)),
        ("slots", Of(setup.Slots)),
        ("instrument", Of(setup.Instrument)));

    public static string Observation(Observation observation) =>
        Record(("scene", Of(observation.Scene)), ("slot", Of(observation.Slot)), ("mode", Of(observation.Mode)));

    public static string Ranges(IEnumerable<SlotRange> ranges) =>
        Row(ranges.Select(range => Row([Of(range.First), Of(range.Last)])));
}
