using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Generation;
using GeoCape.Core.Model;

namespace GeoCape.Client.Commands;

internal static class GenerateCommand
{
    private const int DefaultMonth = 6;
    private const double DefaultQuotaValue = 2;

    private static readonly Option<string> InstrumentName =
        Choice("--instrument", "coedi has 28 scenes and 288 s slots, fr 18 and 157 s [default: coedi]",
            Instrument.All.Select(i => i.Name));

    private static readonly Option<string> ExperimentName =
        Choice("--experiment", "survey revisits after 60 to 120 min, targeted after 30 to 60 [default: survey]",
            Experiment.All.Select(e => e.Name));

    private static readonly Option<int?> Month =
        Options.Integer("--month", $"Sets the sun and the season [default: {DefaultMonth}]", 1, 12);
    private static readonly Option<int?> Seed = Options.Integer("--seed", "Chooses the weather [default: 0]", 0);
    private static readonly Option<int?> Scenes =
        Options.Integer("--scenes", "Replaces the instrument's scene count", 1, Limits.Scenes);

    private static readonly Option<int?> SlotSeconds =
        Options.Integer(
            "--slot-seconds", "Replaces the instrument's slot length", 1, InstanceGenerator.LongestSlotSeconds);

    private static readonly Option<bool> Mixed = new("--mixed")
    {
        Description = "Make three scenes in ten targets, with short revisits and higher values",
    };

    private static readonly Option<bool> Graded = new("--graded")
    {
        Description = "Make cloud a share instead of yes or no, and write the clear share as each slot's quality",
    };

    private static readonly Option<double?> VisitValue =
        Options.Value("--visit-value", "What each observation gains by itself, times its quality [default: 0]");

    private static readonly Option<int?> QuotaVisits =
        Options.Integer("--quota", "Give every scene a quota of so many visits", 1, Limits.Visits);

    private static readonly Option<double?> QuotaValue =
        Options.Value("--quota-value", $"What each visit within the quota gains [default: {DefaultQuotaValue}]");

    private static readonly Option<int?> MaxVisits =
        Options.Integer("--max-visits", "Allow every scene at most so many visits", 1, Limits.Visits);

    private static readonly Option<int?> Count = Options.Integer(
        "--count", "Write a set, varying whichever of instrument, experiment and month is not given; 44 is one of each",
        1, 1_000_000);

    private static readonly Option<int?> Days = Options.Integer(
        "--days", "In place of instances, write sites, made-up cloud and forecasts for so many days", 1, 366);

    private static readonly Option<string> Out = new("--out")
    {
        Description = "The file, or with --count or --days the folder [default: standard output]",
        HelpName = "path",
    };

    public static Command Create()
    {
        var command = new Command("generate", "Make seeded instances from the real sun and synthetic drifting cloud")
        {
            InstrumentName, ExperimentName, Month, Seed, Scenes, SlotSeconds, Mixed, Graded, VisitValue, QuotaVisits,
            QuotaValue, MaxVisits, Count, Days, Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var path = parsed.GetValue(Out);
        if (parsed.GetValue(Days) is { } days)
        {
            WriteCloud(parsed, Folder(path, Days), days);
            return;
        }

        if (parsed.GetValue(Count) is { } count)
        {
            path = Folder(path, Count);
            foreach (var recipe in Recipes(parsed, [.. Enumerable.Range(1, Recipe.BenchmarkMonths)]).Take(count))
            {
                InstanceFile.Write(Path.Combine(path, recipe.Name + ".json"), InstanceGenerator.Generate(recipe));
            }

            Destination.Announce(path, Wording.Count(count, "instance"));
            return;
        }

        var instance = InstanceGenerator.Generate(Recipes(parsed, [DefaultMonth]).First());
        if (path is null or "-")
        {
            Console.Write(InstanceFile.ToJson(instance));
            return;
        }

        InstanceFile.Write(path, instance);
        Destination.Announce(path, $"{instance.Name}, with {Wording.Count(instance.Scenes.Count, "scene")}");
    }

    private static string Folder(string? path, Option option) => path is null or "" or "-" || File.Exists(path)
        ? throw new BadInputException($"with {option.Name}, --out must name a folder")
        : path;

    private static void WriteCloud(ParseResult parsed, string folder, int days)
    {
        var strangers = parsed.CommandResult.Command.Options.Except([Days, Out, InstrumentName, Scenes, Month, Seed]);
        if (strangers.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new BadInputException($"{stray.Name} shapes instances, and --days writes none");
        }

        var (instrument, _, month, seed) = Recipes(parsed, [DefaultMonth]).First();
        new MadeUpMonth(instrument.Scenes, month, seed).Write(folder, days);
        Destination.Announce(folder, $"scenes.csv with {Wording.Count(instrument.Scenes, "site")}, and truth.csv and "
            + $"forecasts for {Wording.Count(days, "day")} from 2025-{month:00}-01");
    }

    private static IEnumerable<Recipe> Recipes(ParseResult parsed, int[] defaultMonths)
    {
        var instruments = Instrument.All.Where(instrument => Allows(InstrumentName, instrument.Name))
            .Select(instrument => instrument with
            {
                Scenes = parsed.GetValue(Scenes) ?? instrument.Scenes,
                SlotSeconds = parsed.GetValue(SlotSeconds) ?? instrument.SlotSeconds,
            })
            .DistinctBy(instrument => (instrument.Scenes, instrument.SlotSeconds));
        var experiments = Experiment.All.Where(experiment => Allows(ExperimentName, experiment.Name));
        int[] months = parsed.GetValue(Month) is { } month ? [month] : defaultMonths;
        var quota = ReadQuota(parsed);
        return Recipe.Series([.. instruments], [.. experiments], months, parsed.GetValue(Seed) ?? 0)
            .Select(recipe => recipe with
            {
                IsMixed = parsed.GetValue(Mixed),
                IsGraded = parsed.GetValue(Graded),
                VisitValue = parsed.GetValue(VisitValue) ?? 0,
                Quota = quota,
                MaxVisits = parsed.GetValue(MaxVisits),
            });

        bool Allows(Option<string> option, string name) => (parsed.GetValue(option) ?? name) == name;
    }

    private static Quota? ReadQuota(ParseResult parsed) => parsed.GetValue(QuotaVisits) switch
    {
        null when parsed.GetValue(QuotaValue) is not null => throw new BadInputException("--quota-value needs --quota"),
        null => null,
        { } visits when visits > parsed.GetValue(MaxVisits) =>
            throw new BadInputException("--quota is above --max-visits, so no scene could meet it"),
        { } visits => new Quota(visits, parsed.GetValue(QuotaValue) ?? DefaultQuotaValue),
    };

    private static Option<string> Choice(string name, string description, IEnumerable<string> choices) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', choices),
        CustomParser = result =>
        {
            var choice = result.Tokens[0].Value.ToLowerInvariant();
            if (!choices.Contains(choice))
            {
                result.AddError($"{name} needs {string.Join(" or ", choices)}, not '{result.Tokens[0].Value}'");
            }

            return choice;
        },
    };
}
