using System.CommandLine;
using System.Globalization;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Solvers.Strategies;

namespace GeoCape.Client.CommandLine;

/// <summary>What to solve and how, as <c>solve</c> and <c>submit</c> both take it.</summary>
internal sealed class SearchOptions
{
    private readonly Option<TimeSpan?> timeLimit =
        Options.Duration("--time-limit", "Solving time for each instance [default: 60s]");

    private readonly Option<double?> workLimit = WorkLimit();

    private readonly Option<double?> gap = Options.Gap("--gap", "Stop at this gap, such as 0.01 or 1% [default: 0]");
    private readonly Option<int?> seed =
        Options.Integer("--seed", "Seed of the random choices [default: 0]", int.MinValue);

    private readonly Option<string[]> strategies = Options.List(
        "--strategies", $"Run only these, from: {string.Join(", ", StrategyCatalog.All.Select(spec => spec.Name))}");

    private readonly Option<TimeSpan?> firstPass = Options.Duration(
        "--first-pass",
        "Time that every instance gets before any gets more; 0 for no first pass [default: 1s]",
        allowZero: true);

    private readonly Option<bool> certify = Options.Certify();

    public SearchOptions(Command command)
    {
        command.Add(Paths);
        Array.ForEach<Option>([timeLimit, workLimit, gap, certify, seed, strategies, firstPass, From], command.Add);

        // The paths would otherwise swallow a misspelt option, and the run would go on without it.
        Paths.Validators.Add(result =>
        {
            var words = result.Tokens.Select(token => token.Value);
            if (words.FirstOrDefault(word => word.StartsWith('-') && !Path.Exists(word)) is { } option)
            {
                result.AddError($"unknown option '{option}'");
            }
        });
    }

    /// <summary>The default time limit where work is counted, which no clock should cut short.</summary>
    public static TimeSpan WithWorkLimit => TimeSpan.FromDays(30);

    public Argument<string[]> Paths { get; } = new("path")
    {
        Description = "Instance files (.json or .dat), or folders of them",
        Arity = ArgumentArity.OneOrMore,
    };

    public Option<string?> From { get; } = new("--from")
    {
        Description = "Start from this result's schedule and prices, or from a folder of results",
        HelpName = "result",
    };

    public static Option<double?> WorkLimit()
    {
        var option = Options.Value(
            "--work-limit", "Count work in place of time, about a unit a second: on one thread a seed repeats exactly");
        option.HelpName = "n";
        option.Validators.Add(result =>
        {
            if (double.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out var limit) && limit == 0)
            {
                result.AddError("--work-limit needs a number above 0");
            }
        });
        return option;
    }

    /// <exception cref="Core.BadInputException">A strategy is unknown.</exception>
    public CampaignSettings Read(ParseResult parsed)
    {
        var (defaults, names) = (new CampaignSettings(), parsed.GetValue(strategies) ?? []);
        _ = StrategyCatalog.Select(names);
        return new CampaignSettings
        {
            Options = new SolveOptions
            {
                TimeLimit = parsed.GetValue(timeLimit)
                    ?? (parsed.GetValue(workLimit) is null ? defaults.Options.TimeLimit : WithWorkLimit),
                WorkLimit = parsed.GetValue(workLimit),
                Gap = parsed.GetValue(gap) ?? 0,
                Seed = parsed.GetValue(seed) ?? 0,
                Strategies = names,
                Certify = parsed.GetValue(certify),
            },
            FirstPass = parsed.GetValue(firstPass) ?? defaults.FirstPass,
        };
    }
}
