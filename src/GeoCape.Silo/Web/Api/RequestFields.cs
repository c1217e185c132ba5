using System.Globalization;
using System.Text.Json;
using GeoCape.Core;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;

namespace GeoCape.Silo.Web.Api;

/// <summary>A request's settings, which read the same from JSON, from a form and on the command line.</summary>
/// <remarks>Whatever is unknown, repeated or malformed throws <see cref="BadInputException"/>.</remarks>
/// <param name="known">The fields that the request may have.</param>
internal sealed class RequestFields(IReadOnlyList<RequestFields.Field> known)
{
    private static readonly Field Name =
        new("name", Kind.Text, "The campaign's name. By default it is made from the submission.");

    private static readonly Field TimeLimit =
        new("timeLimit", Kind.Quantity, "Solving time for each instance, such as 90, 90s, 5m or 1h30m. At first 60s.");

    private static readonly Field More = new("more", Kind.Quantity, "A duration to add to the time limit.");

    private static readonly Field Gap =
        new("gap", Kind.Quantity, "The gap at which an instance ends, such as 0.01 or 1%. At first 0.");

    private static readonly Field Priority =
        new("priority", Kind.Whole, "The campaign's share of the cores, from 1 to 1000. At first 1.");

    private static readonly Field Deadline =
        new("deadline", Kind.Quantity, "A duration from now, after which the whole campaign ends.");

    private static readonly Field Seed = new("seed", Kind.Whole, "Seed of the random choices. At first 0.");

    private static readonly Field Strategies =
        new("strategies", Kind.List, "Run only these strategies. At first the portfolio.");

    private static readonly Field FirstPass =
        new("firstPass", Kind.Quantity, "Time that every instance gets before any gets more. By default 1s.");

    private static readonly Field Certify =
        new("certify", Kind.Flag, "Go on until each optimum has a proof that needs no solver. At first false.");

    private readonly Dictionary<Field, string> given = [];

    public enum Kind
    {
        Text,
        Whole,
        Quantity,
        List,
        Flag,
    }

    public static IReadOnlyList<Field> OfResume { get; } =
        [TimeLimit, More, Gap, Priority, Deadline, Seed, Strategies, Certify];

    public static IReadOnlyList<Field> OfSubmission { get; } =
        [Name, TimeLimit, Gap, Priority, Deadline, Seed, Strategies, FirstPass, Certify];

    public string? CampaignName => given.GetValueOrDefault(Name);

    /// <summary>An empty value, which a form sends for a field that was left alone, is no value.</summary>
    public void Add(string name, string text)
    {
        var field = Find(name);
        if (string.IsNullOrWhiteSpace(text) || given.TryAdd(field, text.Trim()))
        {
            return;
        }

        given[field] += field.Kind == Kind.List ? $",{text}" : throw new BadInputException($"{name} is given twice");
    }

    public void Add(string name, JsonElement value)
    {
        var isList = Find(name).Kind == Kind.List && value.ValueKind == JsonValueKind.Array;
        if (isList)
        {
            // An empty list asks for the default, which on a resume is a change.
            given.TryAdd(Find(name), "");
        }

        foreach (var item in isList ? [.. value.EnumerateArray()] : new[] { value })
        {
            Add(name, item.ValueKind is JsonValueKind.String or JsonValueKind.Number or JsonValueKind.Null
                || (item.ValueKind is JsonValueKind.True or JsonValueKind.False && Find(name).Kind == Kind.Flag)
                ? item.ToString()
                : throw new BadInputException($"{name} cannot be {TerminalText.Quote(item.GetRawText())}"));
        }
    }

    public CampaignChanges ToChanges() =>
        (AsGiven() with { More = Duration(More) }).ReadingPlusAsMore(given.GetValueOrDefault(TimeLimit));

    public CampaignSettings ToSettings()
    {
        var (changes, defaults) = (AsGiven(), new CampaignSettings());
        return new CampaignSettings
        {
            Options = new SolveOptions
            {
                TimeLimit = changes.TimeLimit ?? defaults.Options.TimeLimit,
                Gap = changes.Gap ?? defaults.Options.Gap,
                Seed = changes.Seed ?? defaults.Options.Seed,
                Certify = changes.Certify ?? false,
                Strategies = changes.Strategies ?? [],
            },
            FirstPass = Duration(FirstPass) ?? defaults.FirstPass,
            Priority = changes.Priority ?? defaults.Priority,
            Deadline = changes.Deadline,
        };
    }

    private CampaignChanges AsGiven() => new(
        Duration(TimeLimit),
        Read(Gap, Quantities.ParseGap, Quantities.GapExample),
        Whole(Priority),
        Duration(Deadline),
        Whole(Seed),
        given.GetValueOrDefault(Strategies)
            ?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        Flag(Certify));

    private Field Find(string name) => known.FirstOrDefault(field => field.Name == name) ?? throw new BadInputException(
        $"unknown field {TerminalText.Quote(name)}; " + (known.Count > 0
            ? $"the settings are {string.Join(", ", known.Select(one => one.Name))}"
            : "added instances take their campaign's settings, which resuming changes"));

    private TimeSpan? Duration(Field field) => Read(field, Quantities.ParseDuration, Quantities.DurationExample);

    private int? Whole(Field field) => Read<int>(
        field, text => int.TryParse(text, CultureInfo.InvariantCulture, out var n) ? n : null, "a whole number");

    /// <summary>A form sends "on" for a ticked box.</summary>
    private bool? Flag(Field field) => Read<bool>(
        field, text => bool.TryParse(text, out var isSet) ? isSet : text == "on" ? true : null, "true or false");

    private T? Read<T>(Field field, Func<string, T?> parse, string expected)
        where T : struct => !given.TryGetValue(field, out var text) ? null
        : parse(text) ?? throw new BadInputException($"{field.Name} needs {expected}, not {TerminalText.Quote(text)}");

    internal sealed record Field(string Name, Kind Kind, string Description);
}
