using System.CommandLine;
using System.Globalization;
using GeoCape.Client.Batches;
using GeoCape.Client.Bench;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Silo;

namespace GeoCape.Client.Commands;

internal static class BenchCommand
{
    private const int DefaultSeeds = 3;
    private const int DefaultSeconds = 10;

    private static readonly Argument<string[]> Paths = new("path")
    {
        Description = "Instance files (.json or .dat), or folders of them",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string[]> Portfolios = Options.List(
        "--portfolios",
        $"Each is default, {Contender.Peer}, a strategy's name, or your own as in mine=prices+negotiate "
            + "or, with a parameter of the search, mine=Trials:4 "
        + $"[default: {string.Join(',', Contender.BuiltIn.Select(contender => contender.Name))}]");

    private static readonly PortfolioOption<TimeSpan> TimeLimit = new(
        "--time-limit",
        "duration",
        $"Solving time for each instance, as in 5s or 5s,peer=2m [default: {DefaultSeconds}s]",
        $"{Quantities.DurationExample}, above zero",
        text => Quantities.ParseDuration(text) is { Ticks: > 0 } limit ? limit : null);

    private static readonly PortfolioOption<int> Seeds = new(
        "--seeds",
        "n",
        $"How many seeds to run, as in 5 or 5,peer=1 [default: {DefaultSeeds}]",
        "a whole number from 1",
        text => int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count > 0 ? count : null);

    private static readonly Option<double?> WorkLimit = SearchOptions.WorkLimit();

    private static readonly Option<bool> Ablate = new("--ablate")
    {
        Description = "Run the default portfolio, and the same without each strategy and each mechanism in turn",
    };

    private static readonly Option<string?> References = new("--reference")
    {
        Description = "A table of name, best and bound to hold the results against",
        HelpName = "file",
    };

    private static readonly Option<int?> Threads =
        Options.Integer("--threads", "Solver threads, the same for every portfolio [default: 1]", 1, 4096);

    private static readonly Option<bool> Isolate = new("--isolate")
    {
        Description = "Give each instance a new process, and so all the threads and its own memory figure",
    };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "Folder for the CSV files, the plot and the results",
        HelpName = "dir",
        DefaultValueFactory = _ => "bench-results",
    };

    public static Command Create()
    {
        var command = new Command("bench", "Compare portfolios side by side, on the same instances and threads")
        {
            Paths, Portfolios, Ablate, TimeLimit.Option, WorkLimit, Seeds.Option, Threads, Isolate,
            References, Out,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var (paths, folder) = (parsed.GetRequiredValue(Paths), parsed.GetRequiredValue(Out));
        if (paths.FirstOrDefault(path => path.StartsWith('-') && !Path.Exists(path)) is { } misspelt)
        {
            throw new BadInputException($"unknown option {TerminalText.Quote(misspelt)}; see 'geocape bench --help'");
        }

        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new BadInputException($"--out needs a folder, and {TerminalText.Quote(folder)} is not one");
        }

        // Figures for part of a set would pass for the whole, so one bad file stops the run before it starts.
        var contenders = ReadContenders(parsed);
        if (InstanceBatch.Read(paths, null, interruption).HasBadInput)
        {
            return ExitCode.BadInput;
        }

        string[] files =
        [
            .. paths.SelectMany(path => Directory.Exists(path) ? FolderFiles.Instances(path) : [path])
                .DistinctBy(Path.GetFullPath),
        ];
        string[][] batches = [.. files.Chunk(parsed.GetValue(Isolate) ? 1 : files.Length)];
        var warn = Warnings.Once();
        var references = parsed.GetValue(References) is { } table ? Reference.Read(table, warn) : null;
        foreach (var file in files.Where(
            file => references?.ContainsKey(Path.GetFileNameWithoutExtension(file)) == false))
        {
            warn(TerminalText.Safe($"{file} has no reference value"));
        }

        var run =
            new BenchRun(contenders, batches, folder, parsed.GetValue(Threads) ?? 1) { References = references ?? [] };
        return await run.RunAsync(interruption);
    }

    private static Contender[] ReadContenders(ParseResult parsed)
    {
        List<Contender> chosen =
        [
            .. parsed.GetValue(Ablate) ? Contender.Ablation : [],
            .. (parsed.GetValue(Portfolios) ?? []).Select(Contender.Parse),
        ];
        chosen.AddRange(chosen is [] ? Contender.BuiltIn : []);
        var repeated = chosen.CountBy(contender => contender.Name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(name => name.Value > 1).Key;
        if (repeated is not null)
        {
            throw new BadInputException($"--portfolios names '{repeated}' twice");
        }

        var work = parsed.GetValue(WorkLimit);
        var limitOf = TimeLimit.In(
            parsed, chosen, work is null ? TimeSpan.FromSeconds(DefaultSeconds) : SearchOptions.WithWorkLimit);
        var seedsOf = Seeds.In(parsed, chosen, DefaultSeeds);
        return
        [
            .. chosen.Select(
                one => one with { TimeLimit = limitOf(one.Name), WorkLimit = work, Seeds = seedsOf(one.Name) }),
        ];
    }
}
