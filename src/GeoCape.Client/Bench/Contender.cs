using GeoCape.Core;
using GeoCape.Solvers.Strategies;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Client.Bench;

/// <summary>A named portfolio in a benchmark.</summary>
/// <param name="Name">Also names its folder of results.</param>
/// <param name="Strategies">Empty for the default portfolio.</param>
internal sealed record Contender(string Name, string[] Strategies)
{
    public const string Peer = "peer";

    private const int LongestName = 40;

    public static IReadOnlyList<Contender> BuiltIn { get; } =
    [
        new("default", []),
        Alone("interval"),
        Alone("time-indexed"),
        Alone("disjunctive"),
        Alone("energetic"),
        new(Peer, ["arc-flow"]),
    ];

    /// <summary>
    /// The default portfolio, and then the same without each of its strategies and mechanisms in turn.
    /// </summary>
    public static IEnumerable<Contender> Ablation =>
    [
        BuiltIn[0],
        .. StrategyCatalog.All.Where(spec => spec.IsDefault)
            .Select(spec => new Contender($"no-{spec.Name}", []) { Parameters = $"LeftOut:{spec.Name}" }),
        .. ParameterText.Switches.Select(name => new Contender($"no-{name}", []) { Parameters = $"{name}:false" }),
    ];

    /// <summary>As <see cref="ParameterText"/>.</summary>
    public string Parameters { get; init; } = "";

    public TimeSpan TimeLimit { get; init; }

    public double? WorkLimit { get; init; }

    public string Limit => WorkLimit is { } work ? $"{work} units" : Wording.Seconds(TimeLimit.TotalSeconds);

    /// <summary>It runs with each seed from 0 up to this one, which is left out.</summary>
    public int Seeds { get; init; }

    /// <summary>Reads a built-in name, a strategy's name, or name=strategy+strategy+parameter:value.</summary>
    /// <exception cref="BadInputException">The text is none of them.</exception>
    public static Contender Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var list])
        {
            return BuiltIn.Concat(Ablation).Concat(StrategyCatalog.All.Select(spec => Alone(spec.Name)))
                .FirstOrDefault(known => known.Name == text)
                ?? throw new BadInputException(
                    $"unknown portfolio {TerminalText.Quote(text)}; give default, {Peer}, a strategy's name, "
                    + "or your own as in mine=prices+negotiate");
        }

        if (name.Length is 0 or > LongestName || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_'))
        {
            throw new BadInputException(
                $"a portfolio's name has 1 to {LongestName} letters, digits, - or _, not {TerminalText.Quote(name)}");
        }

        if (BuiltIn.Any(known => known.Name == name))
        {
            throw new BadInputException($"the portfolio '{name}' is built in; give yours another name");
        }

        var parts = list.Split('+', StringSplitOptions.TrimEntries).ToLookup(part => part.Contains(':'));
        var (strategies, parameters) = (parts[false].ToArray(), string.Join('+', parts[true]));
        _ = StrategyCatalog.Select(strategies);
        _ = ParameterText.Parse(parameters);
        return new Contender(name, strategies) { Parameters = parameters };
    }

    private static Contender Alone(string strategy) => new(strategy, [strategy]);
}
