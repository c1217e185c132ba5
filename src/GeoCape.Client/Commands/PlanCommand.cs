using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.Schedules;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Reports;

namespace GeoCape.Client.Commands;

/// <summary>Runs <c>build</c>, then <c>solve</c> or <c>replan</c>, and writes the schedule and the report.</summary>
internal sealed class PlanCommand
{
    private readonly Command command =
        new("plan", "Go from sites and a forecast to a proven plan, its schedule and its report.");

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

    private readonly Command solve, replan;
    private readonly Delegation delegation;

    private PlanCommand(Command solve, Command replan)
    {
        (this.solve, this.replan) = (solve, replan);
        Option[] own = [.. InputOptions.Files, output, previous, now, .. BuildOptions.All, .. InputOptions.Choices];
        Array.ForEach(own, command.Add);
        delegation = new Delegation(command, solve, replan);
        command.SetAction(RunAsync);
    }

    public static Command Create() => new PlanCommand(SolveCommand.Create(), ReplanCommand.Create()).command;

    /// <summary>In a folder, the day's result that was written last.</summary>
    private static string ResultAt(string path, string day) => !Directory.Exists(path)
        ? path
        : FolderFiles.Results(path).Where(result => Path.GetFileName(result).StartsWith(day, StringComparison.Ordinal))
            .MaxBy(File.GetLastWriteTimeUtc) ?? throw Refusal.Of(path, $"the folder holds no result for {day}");

    private static bool IsResultOf(Instance instance, string path) =>
        File.Exists(path) && ResultFile.Read(path).Provenance?.InstanceHash == InstanceFile.Hash(instance);

    private static void Publish(string instancePath, string resultPath, List<string> inputs)
    {
        var plan = Warnings.ReadPlan(instancePath, resultPath);
        var (schedule, report) =
            (Path.ChangeExtension(instancePath, "csv"), Path.ChangeExtension(instancePath, "html"));
        Destination.Write(schedule, inputs, writer => ScheduleCsv.Write(writer, plan.Problem, plan.Schedule));
        Destination.Announce(schedule, Wording.Count(plan.Schedule.Length, "observation"));
        Destination.Write(report, inputs, writer => writer.Write(HtmlReport.Render(plan)));
        Destination.Announce(report, $"the plan of {plan.Instance.Name}");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var (warn, folder) = (Warnings.Once(), BuildCommand.Folder(parsed.GetValue(output)));
        var settings = BuildOptions.Read(parsed, warn, usualQuality: "cloud");
        var day = BuildCommand.NameOf(settings.Start);
        var (path, moment) = (Path.Combine(folder, $"{day}.json"), parsed.GetValue(now));
        var followed = parsed.GetValue(previous) is { } named ? ResultAt(named, day) : null;
        var line = (followed, moment) switch
        {
            (null, null) => delegation.LineFor(parsed, solve, "without --previous and --now", path, "--out", folder),
            (null, _) or (_, null) => throw new BadInputException("a replan needs both --previous and --now"),
            _ => delegation.LineFor(
                parsed, replan, "to a replan", path, "--out", folder, "--previous", followed, "--now", moment),
        };
        var clock =
            new Instance { Name = day, Start = settings.Start, SlotSeconds = settings.SlotSeconds, Scenes = [] };
        var slot = moment is null ? 0 : new ReplanSyntax(clock, _ => { }).Now(moment);

        // Reading has no way to stop but to be left behind.
        var (sites, forecast, inputs) = await Task
            .Run(() => InputOptions.Read(parsed, settings.SlotSeconds, warn), interruption).WaitAsync(interruption);
        var builder = new InstanceBuilder(settings with { FirstPlannedSlot = slot }, sites, forecast);
        var instance = builder.Build(day);
        builder.Report(warn);
        if (followed is not null)
        {
            if (ReplanFiles.InstanceOf(followed, ResultFile.Read(followed)) is { } earlier)
            {
                instance = QualityGrades.WithPast(instance, earlier, forecast, slot);
            }

            var written = await ReplanCommand.ReplanAsync(line, instance, interruption);
            Publish(written.Instance, written.Result, inputs);
            return interruption.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
        }

        BuildCommand.Write(path, instance, inputs);
        Destination.Announce(path, BuildCommand.Describe(instance));
        var code = await line.InvokeAsync(
            new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
            interruption);

        // After Ctrl-C the best plan so far is published, but never one that an earlier run left behind.
        var result = FolderFiles.ResultFor(path, folder);
        if (code == ExitCode.Done || (code == ExitCode.Interrupted && IsResultOf(instance, result)))
        {
            Publish(path, result, inputs);
        }

        return code;
    }
}
