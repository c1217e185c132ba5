using GeoCape.Core.Formats.Json;
using GeoCape.Core.Model;
using GeoCape.Core.Validation;

namespace GeoCape.Core.Formats.InstanceJson;

/// <summary>Reads the shape of a JSON instance; <see cref="InstanceValidator"/> judges its values.</summary>
internal static class InstanceJsonReader
{
    private static readonly string[] InstanceFields =
    [
        "format", "name", "start", "slotSeconds", "gain", "scenes", "setups", "blocked", "earliest", "fixed",
        "instruments", "budgets", "requests", "changes", "slots", "builtWith", "failed",
    ];

    private static readonly string[] SceneFields =
    [
        "id", "lat", "lon", "windows", "gain", "duration", "modes", "group",
        "quality", "visitValue", "quota", "maxVisits", "instrument", "uses", "closed",
    ];

    private static readonly string[] QuotaFields = ["visits", "value"];
    private static readonly string[] GainFields = ["minSeparation", "maxSeparation", "valueAtMin", "valueAtMax"];
    private static readonly string[] ModeFields = ["id", "duration", "quality", "instrument", "windows", "uses"];
    private static readonly string[] SetupFields = ["from", "to", "slots", "instrument"];
    private static readonly string[] FixedFields = ["scene", "slot", "mode"];
    private static readonly string[] ObservationFields = [.. FixedFields, "time", "instrument"];

    public static Instance Read(ReadOnlySpan<byte> bytes, string fileName) => JsonCursor.ReadFile(
        bytes, fileName, (ref json) => ReadInstance(ref json, Path.GetFileNameWithoutExtension(fileName)));

    /// <summary>Reads a fixed observation, or one of a result, which may have a time and fields of its own.</summary>
    public static StatedObservation ReadObservation(ref JsonCursor json, bool isOfResult)
    {
        (string? Scene, int? Slot, string? Mode, DateTimeOffset? Time, string? Instrument) read = default;
        var fields = isOfResult
            ? json.BeginObject("an observation", ObservationFields, skipsUnknown: true)
            : json.BeginObject("a fixed observation", FixedFields);
        while (json.NextField(ref fields) is { } name)
        {
            read = name switch
            {
                "scene" => read with { Scene = json.Text() },
                "slot" => read with { Slot = json.Integer() },
                "mode" => read with { Mode = json.Text() },
                "instrument" => read with { Instrument = json.Text() },
                _ => read with { Time = IsoTime.Parse(json.Text()) },
            };
        }

        var scene = read.Scene ?? throw json.Missing(fields, "scene");
        var slot = read.Slot ?? throw json.Missing(fields, "slot");
        return new StatedObservation(new Observation(scene, slot, read.Mode), read.Time, read.Instrument);
    }

    public static Dictionary<string, string> ReadOptions(ref JsonCursor json) =>
        json.Map((ref item) => item.Text(), 1000, "options");

    private static Instance ReadInstance(ref JsonCursor json, string stem)
    {
        var instance = new Instance { Name = stem, Scenes = [] };
        var hasScenes = false;
        var fields = json.BeginObject("the instance", InstanceFields);
        while (json.NextField(ref fields) is { } name)
        {
            hasScenes |= name == "scenes";
            instance = name switch
            {
                "format" => json.Text() switch
                {
                    FormatNames.Instance => instance,
                    FormatNames.Result => throw json.Refuse("this is a result, not an instance"),
                    var other => throw json.Refuse(
                        $"unknown format {TerminalText.Quote(other)}; this version reads '{FormatNames.Instance}'"),
                },
                "name" => instance with { Name = json.Text() },
                "start" => instance with { Start = ReadTime(ref json) },
                "slotSeconds" => instance with { SlotSeconds = json.Number() },
                "gain" => instance with { Gain = ReadGain(ref json) },
                "scenes" => instance with { Scenes = json.List(ReadScene, Limits.Scenes, "scenes") },
                "setups" => instance with { Setups = json.List(ReadSetup) },
                "blocked" => instance with { Blocked = ReadRanges(ref json) },
                "earliest" => instance with { Earliest = json.Integer() },
                "instruments" =>
                    instance with { Instruments = json.List(MissionJson.ReadInstrument, Limits.Instruments, name) },
                "budgets" => instance with { Budgets = json.List(MissionJson.ReadBudget, Limits.Budgets, name) },
                "requests" => instance with { Requests = json.List(MissionJson.ReadRequest, Limits.Requests, name) },
                "changes" => instance with { Changes = MissionJson.ReadChanges(ref json) },
                "failed" => instance with { Failed = json.List(ReadFixed, Limits.InstrumentSlots, "observations") },
                "slots" => instance with { Slots = json.Integer() },
                "builtWith" => instance with { BuiltWith = ReadOptions(ref json) },
                _ => instance with { Fixed = json.List(ReadFixed, Limits.InstrumentSlots, "fixed observations") },
            };
        }

        return hasScenes ? instance : throw json.Missing(fields, "scenes");
    }

    private static Scene ReadScene(ref JsonCursor json)
    {
        var scene = new Scene { Id = "", Windows = [] };
        var (hasId, hasWindows, hasDuration) = (false, false, false);
        var fields = json.BeginObject("a scene", SceneFields);
        while (json.NextField(ref fields) is { } name)
        {
            hasId |= name == "id";
            hasWindows |= name == "windows";
            hasDuration |= name == "duration";
            scene = name switch
            {
                "id" => scene with { Id = json.Text() },
                "lat" => scene with { Lat = json.Number() },
                "lon" => scene with { Lon = json.Number() },
                "windows" => scene with { Windows = ReadRanges(ref json) },
                "gain" => scene with { Gain = ReadGain(ref json) },
                "duration" => scene with { Duration = json.Integer() },
                "modes" => scene with { Modes = json.List(ReadMode, Limits.Modes, "modes") },
                "quality" => scene with { Quality = ReadQuality(ref json) },
                "visitValue" => scene with { VisitValue = json.Number() },
                "quota" => scene with { Quota = ReadQuota(ref json) },
                "maxVisits" => scene with { MaxVisits = json.Integer() },
                "instrument" => scene with { Instrument = json.Text() },
                "uses" => scene with { Uses = MissionJson.ReadUses(ref json) },
                "closed" => scene with { Closed = json.List(ReadClosed) },
                _ => scene with { Group = json.Text() },
            };
        }

        if (!hasId || !hasWindows)
        {
            throw json.Missing(fields, hasId ? "windows" : "id");
        }

        return hasDuration && scene.Modes.Count > 0
            ? throw json.Refuse($"scene {TerminalText.Quote(scene.Id)}: {InstanceValidator.DurationWithModes}")
            : scene;
    }

    private static GainRule ReadGain(ref JsonCursor json)
    {
        (int? Min, int? Max, double? AtMin, double? AtMax) read = default;
        var fields = json.BeginObject("a gain", GainFields);
        while (json.NextField(ref fields) is { } name)
        {
            read = name switch
            {
                "minSeparation" => read with { Min = json.Integer() },
                "maxSeparation" => read with { Max = json.Integer() },
                "valueAtMin" => read with { AtMin = json.Number() },
                _ => read with { AtMax = json.Number() },
            };
        }

        return new GainRule(
            read.Min ?? throw json.Missing(fields, "minSeparation"),
            read.Max ?? throw json.Missing(fields, "maxSeparation"),
            read.AtMin ?? throw json.Missing(fields, "valueAtMin"),
            read.AtMax ?? throw json.Missing(fields, "valueAtMax"));
    }

    private static Quota ReadQuota(ref JsonCursor json)
    {
        (int? Visits, double? Value) read = default;
        var fields = json.BeginObject("a quota", QuotaFields);
        while (json.NextField(ref fields) is { } name)
        {
            read = name == "visits" ? read with { Visits = json.Integer() } : read with { Value = json.Number() };
        }

        return new Quota(
            read.Visits ?? throw json.Missing(fields, "visits"), read.Value ?? throw json.Missing(fields, "value"));
    }

    private static List<QualityStretch> ReadQuality(ref JsonCursor json)
    {
        const string NotThree = "a stretch of quality needs exactly three numbers, [first, last, quality]";
        json.BeginList("a list of [first, last, quality] stretches");
        return json.List((ref item) =>
        {
            item.BeginList("a list of [first, last, quality] stretches");
            var stretch = new QualityStretch(
                item.NextItem() ? item.Integer() : throw item.Refuse(NotThree),
                item.NextItem() ? item.Integer() : throw item.Refuse(NotThree),
                item.NextItem() ? item.Number() : throw item.Refuse(NotThree));
            return item.NextItem() ? throw item.Refuse(NotThree) : stretch;
        });
    }

    private static ClosedStretch ReadClosed(ref JsonCursor json)
    {
        const string NotThree = "a closed stretch needs exactly three items, [first, last, reason]";
        json.BeginList("a list of [first, last, reason] stretches");
        var stretch = new ClosedStretch(
            json.NextItem() ? json.Integer() : throw json.Refuse(NotThree),
            json.NextItem() ? json.Integer() : throw json.Refuse(NotThree),
            json.NextItem() ? json.Text() : throw json.Refuse(NotThree));
        return json.NextItem() ? throw json.Refuse(NotThree) : stretch;
    }

    private static Mode ReadMode(ref JsonCursor json)
    {
        var mode = new Mode("", 0, 0);
        var fields = json.BeginObject("a mode", ModeFields);
        while (json.NextField(ref fields) is { } name)
        {
            mode = name switch
            {
                "id" => mode with { Id = json.Text() },
                "duration" => mode with { Duration = json.Integer() },
                "instrument" => mode with { Instrument = json.Text() },
                "windows" => mode with { Windows = ReadRanges(ref json) },
                "uses" => mode with { Uses = MissionJson.ReadUses(ref json) },
                _ => mode with { Quality = json.Number() },
            };
        }

        json.Require(fields, "id", "duration", "quality");
        return mode;
    }

    private static Setup ReadSetup(ref JsonCursor json)
    {
        (string From, string To, int Slots, string? Instrument) read = ("", "", 0, null);
        var fields = json.BeginObject("a setup", SetupFields);
        while (json.NextField(ref fields) is { } name)
        {
            read = name switch
            {
                "from" => read with { From = json.SharedText() },
                "to" => read with { To = json.SharedText() },
                "instrument" => read with { Instrument = json.SharedText() },
                _ => read with { Slots = json.Integer() },
            };
        }

        json.Require(fields, "from", "to", "slots");
        return new Setup(read.From, read.To, read.Slots) { Instrument = read.Instrument };
    }

    private static Observation ReadFixed(ref JsonCursor json) =>
        ReadObservation(ref json, isOfResult: false).Observation;

    private static DateTimeOffset ReadTime(ref JsonCursor json) => IsoTime.Parse(json.Text())
        ?? throw json.Refuse(
            $"'start' needs a time such as 2025-06-15T10:00:00Z, not {TerminalText.Quote(json.Text())}");

    public static List<SlotRange> ReadRanges(ref JsonCursor json)
    {
        const string NotAPair = "a stretch of slots needs exactly two numbers, [first, last]";
        var ranges = new List<SlotRange>();
        json.BeginList();
        while (json.NextItem())
        {
            json.BeginList("a list of [first, last] pairs");
            if (json.NextItem())
            {
                ranges.Add(
                    new SlotRange(json.Integer(), json.NextItem() ? json.Integer() : throw json.Refuse(NotAPair)));
                if (json.NextItem())
                {
                    throw json.Refuse(NotAPair);
                }
            }
        }

        return ranges;
    }
}
