using GeoCape.Core;
using GeoCape.Solvers.Strategies;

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

    public TimeSpan TimeLimit { get; init; }

    /// <summary>It runs with each seed from 0 up to this one, which is left out.</summary>
    public int Seeds { get; init; }

    /// <summary>Reads a built-in name, a strategy's name, or name=strategy+strategy.</summary>
    /// <exception cref="BadInputException">The text is none of them.</exception>
    public static Contender Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var list])
        {
            return BuiltIn.Concat(StrategyCatalog.All.Select(spec => Alone(spec.Name)))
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

        var strategies = list.Split('+', StringSplitOptions.TrimEntries);
        _ = StrategyCatalog.Select(strategies);
        return new Contender(name, strategies);
    }

    private static Contender Alone(string strategy) => new(strategy, [strategy]);
}
