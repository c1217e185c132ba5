using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;

namespace GeoCape.Client.Bench;

/// <summary>An option with one value for all portfolios and others for some, as in <c>10s,peer=2m</c>.</summary>
internal sealed class PortfolioOption<T>
    where T : struct
{
    private readonly string expected;
    private readonly Func<string, T?> read;

    public PortfolioOption(string name, string valueName, string description, string expected, Func<string, T?> read)
    {
        (this.expected, this.read) = (expected, read);
        Option = Options.List(name, description);
        Option.HelpName = $"[portfolio=]{valueName},...";
    }

    public Option<string[]> Option { get; }

    /// <returns>The value for each portfolio's name.</returns>
    /// <exception cref="BadInputException">A value is bad, or is for a portfolio that does not run.</exception>
    public Func<string, T> In(ParseResult parsed, IReadOnlyList<Contender> contenders, T fallback)
    {
        var exceptions = new Dictionary<string, T>();
        foreach (var item in parsed.GetValue(Option) ?? [])
        {
            var parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            var value = read(parts[^1])
                ?? throw new BadInputException($"{Option.Name} needs {expected}, not {TerminalText.Quote(parts[^1])}");
            if (parts.Length == 1)
            {
                fallback = value;
            }
            else
            {
                exceptions[parts[0]] = contenders.Any(contender => contender.Name == parts[0])
                    ? value
                    : throw new BadInputException(
                        $"{Option.Name} names {TerminalText.Quote(parts[0])}, which is not among the portfolios");
            }
        }

        return name => exceptions.GetValueOrDefault(name, fallback);
    }
}
