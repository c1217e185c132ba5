using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Planning;
using GeoCape.Core;
using GeoCape.Core.Replanning;

namespace GeoCape.Client.Commands;

/// <summary>Builds a day, plans or replans it, and writes the schedule and the report.</summary>
internal sealed class PlanCommand
{
    private readonly Command command =
        new("plan", "Go from sites and a forecast to a proven plan, its schedule and its report.");

    private readonly SolveCommand solve = new();

    private readonly Option<string> output = new("--out")
    {
        Description = "Folder for the instance, the result, the schedule and the report",
        HelpName = "dir",
        DefaultValueFactory = _ => "results",
    };

    private readonly Option<string> previous = new("--previous")
    {
        Description = "With --now, replan: the result that was being followed, or its folder for the latest there",
        HelpName = "result",
    };

    private readonly Option<string> now =
        new("--now") { Description = "What began before this slot or time stays", HelpName = "when" };

    private PlanCommand()
    {
        Option[] options =
        [
            .. InputOptions.Files, output, previous, now, .. BuildOptions.All, FleetOptions.Requests,
            .. InputOptions.Choices, .. solve.SolvingOptions, .. ReplanOptions.All,
        ];
        Array.ForEach(options, command.Add);
        command.SetAction(RunAsync);
    }

    public static Command Create() => new PlanCommand().command;

    private static void RefuseAny(IEnumerable<Option> options, ParseResult parsed, string when)
    {
        if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new BadInputException($"{stray.Name} does not apply {when}");
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var (warn, folder) = (Warnings.Once(), DayFiles.Folder(parsed.GetRequiredValue(output)));
        var settings = BuildOptions.Read(parsed, warn, usualQuality: "cloud");
        var day = DayFiles.NameOf(settings.Start);
        var path = Path.Combine(folder, $"{day}.json");
        var solving = solve.Read(parsed, [path], folder);
        var job = default(ReplanJob);
        switch (parsed.GetValue(previous), parsed.GetValue(now))
        {
            case (null, null):
                RefuseAny(ReplanOptions.All, parsed, "without --previous and --now");
                break;
            case ({ } named, { } moment):
                RefuseAny(solve.SolvingOptions.Where(option => !ReplanCommand.Takes(option)), parsed, "to a replan");
                var request = ReplanOptions.Read(parsed, settings.EmptyDay(day), moment, warn);
                var followed = Directory.Exists(named) ? Lineage.Latest(named, day, warn) : named;
                Console.Error.WriteLine(TerminalText.Safe($"following {followed}"));
                job = new ReplanJob(path, followed, folder, request, solving.Options);
                settings = settings with { FirstPlannedSlot = request.FirstFreeSlot };
                break;
            default:
                throw new BadInputException("a replan needs both --previous and --now");
        }

        // Reading has no way to stop but to be left behind.
        var inputs = await Task.Run(() => BuildOptions.ReadInputs(parsed, settings, warn), interruption)
            .WaitAsync(interruption);
        var instance = inputs.Build(day, warn);
        if (job is null)
        {
            return (await Planner.PlanAsync(instance, solving, inputs.Files, interruption)).ExitCode;
        }

        var outcome = await Planner.ReplanAsync(instance, job, interruption);
        DayFiles.Publish(outcome.InstancePath, outcome.ResultPath, inputs.Files);
        return outcome.ExitCode;
    }
}
