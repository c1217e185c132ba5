using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Views;
using GeoCape.Core;
using GeoCape.Core.Operating;
using GeoCape.Core.Studies;

namespace GeoCape.Client.Commands;

internal static class CompareCommand
{
    private static readonly Argument<string[]> Folders = new("dir")
    {
        Description = "Folders of results; the first is the baseline",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string[]> Instances = new("--instances")
    {
        Description = "A folder of their instances, where those are not beside or above the results; may be repeated",
        HelpName = "dir",
    };

    private static readonly Option<string[]> Out = new("--out")
    {
        Description = "Also write a .csv or .html file; may be repeated. With -, print the CSV in place of the tables",
        HelpName = "file",
    };

    public static Command Create()
    {
        var command = new Command("compare", "Set folders of results side by side: in all, by month and by scene.")
        {
            Folders, Instances, Out, GoalOptions.Every, GoalOptions.Quality,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var (folders, outputs) = (parsed.GetRequiredValue(Folders), parsed.GetValue(Out) ?? []);
        if (folders.FirstOrDefault(word => word.StartsWith('-') && !Path.Exists(word)) is { } option)
        {
            throw new BadInputException($"unknown option '{option}'; see 'geocape compare --help'");
        }

        if (folders.Length < 2)
        {
            throw new BadInputException("compare needs two folders of results or more; 'geocape report' sums up one");
        }

        if (outputs.FirstOrDefault(path => path != "-" && EndingOf(path) is not (".csv" or ".html" or ".htm"))
            is { } odd)
        {
            throw new BadInputException($"--out {TerminalText.Quote(odd)} must end in .csv or .html");
        }

        var warn = Warnings.Once();
        var (every, quality) = GoalOptions.Read(parsed);
        var sets = ResultSet.ReadAll(folders, parsed.GetValue(Instances) ?? [], warn, pursued => new Goal(
            every?.TotalDays ?? (pursued ?? Wait.AnyPair).EveryDays, quality ?? (pursued ?? Wait.AnyPair).Quality));
        var study = new Study(sets, warn);
        if (!outputs.Contains("-"))
        {
            Print(study);
        }

        foreach (var path in outputs)
        {
            Destination.Write(path, [], path == "-" || EndingOf(path) == ".csv"
                ? writer => StudyCsv.Write(writer, study)
                : writer => writer.Write(StudyPage.Render(study)));
            Destination.Announce(
                outputs.Contains("-") ? "-" : path, $"a comparison of {Wording.Count(folders.Length, "set")}");
        }
    }

    private static string EndingOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static string Signed(double? difference) => difference switch
    {
        null => "-",
        { } size when Wording.Amount(Math.Abs(size)) == "0" => "0",
        { } size => (size > 0 ? "+" : "-") + Figures.Gain(Math.Abs(size)),
    };

    private static void Print(Study study)
    {
        var names = study.Names;
        new TextTable(
            1,
            [
                "set", "results", "optimal", "gain", "bound", "observations", "difference", "at least", "at most",
                "verdict",
            ],
            study.Total.Shares.Select((share, set) => (string[])
            [
                names[set], $"{share.Results}", $"{share.Optimal}", Figures.Gain(share.Gain), Figures.Gain(share.Bound),
                $"{share.Observations}",
                .. study.Total.Difference(set) is { } by
                    ? [Signed(by.Found), Signed(by.Least), Signed(by.Most), by.Verdict]
                    : (string[])["", "", "", "baseline"],
            ])).Print();
        Print("month", study.Months, names);
        Print("scene", study.Scenes, names);
        PrintMission(study);
        Console.WriteLine();
        Console.WriteLine(TerminalText.Safe(study.Headline));
    }

    private static void PrintMission(Study study)
    {
        if (study.Tallies.Count > 0)
        {
            Console.WriteLine();
            var rows = study.Tallies.Select(tally => (string[])
                [tally.Name, .. tally.Totals.Select(total => total is { } known ? Wording.Amount(known) : "-")]);
            new TextTable(1, ["mission", .. study.Names], rows).Print();
        }

        if (study.Waits.Count > 0)
        {
            Console.WriteLine();
            Console.WriteLine("The longest wait in days, the longest that the weather forced, and the periods missed:");
            var rows = study.Waits.Select(row => (string[])
            [
                row.Scene, row.Wanted,
                .. row.Waits.SelectMany(wait => (string[])[$"{wait.Longest}", $"{wait.Weather}", $"{wait.Missed}"]),
            ]);
            var missed = study.Names.SelectMany((_, set) =>
                (string[])["", "", $"{study.Waits.Sum(row => row.Waits[set].Missed)}"]);
            new TextTable(
                2,
                ["scene", "goal", .. study.Names.SelectMany(name => (string[])[name, "weather", "missed"])],
                rows.Append(["all", "", .. missed])).Print();
        }
    }

    private static void Print(string kind, IReadOnlyList<StudyRow> rows, IReadOnlyList<string> names)
    {
        if (rows.Count == 0)
        {
            return;
        }

        var hasBounds = rows[0].Shares[0].Bound is not null;
        Console.WriteLine();
        new TextTable(
            1,
            [kind, .. names.SelectMany((name, set) =>
                Cells(set, name, "bound", "observations", "difference", "verdict"))],
            rows.Select(row => (string[])
            [
                row.Note is null ? row.Name : $"{row.Name} ({row.Note})",
                .. row.Shares.SelectMany((share, set) => Cells(
                    set,
                    Figures.Gain(share.Gain),
                    Figures.Gain(share.Bound),
                    $"{share.Observations}",
                    Signed(share.Gain - row.Shares[0].Gain),
                    row.Difference(set)?.Verdict ?? "")),
            ])).Print();

        string[] Cells(int set, string gain, string bound, string observations, string difference, string verdict) =>
            (set, hasBounds) switch
            {
                (0, _) => [gain, hasBounds ? bound : observations],
                (_, true) => [gain, bound, difference, verdict],
                _ => [gain, observations, difference],
            };
    }
}
