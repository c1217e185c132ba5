using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Planning;
using GeoCape.Core.Formats;

namespace GeoCape.Client.Commands;

internal sealed class ReplanCommand
{
    private readonly Command command = new("replan", "Keep the past of a plan, and solve the rest on a new forecast.");
    private readonly SolveCommand solve = new();

    private readonly Argument<string> forecast = new("instance") { Description = "The instance of the new forecast" };

    private readonly Option<string> previous =
        new("--previous") { Description = "The result that was being followed", HelpName = "result", Required = true };

    private readonly Option<string> now =
        new("--now") { Description = "What began before this slot or time stays", HelpName = "when", Required = true };

    private readonly Option<string> output = new("--out")
    {
        Description = "Folder for the result and the derived instance",
        HelpName = "dir",
        DefaultValueFactory = _ => "results",
    };

    private ReplanCommand()
    {
        command.Add(forecast);
        Array.ForEach<Option>(
            [previous, now, output, .. ReplanOptions.All, .. solve.SolvingOptions.Where(Takes)], command.Add);
        command.SetAction(RunAsync);
    }

    public static Command Create() => new ReplanCommand().command;

    /// <summary>Whether a replan takes this option of <c>solve</c>. It has no stored state and no cluster.</summary>
    public static bool Takes(Option option) => option.Name
        is "--time-limit" or "--work-limit" or "--gap" or "--certify" or "--threads" or "--seed" or "--strategies";

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var (path, folder) = (parsed.GetRequiredValue(forecast), DayFiles.Folder(parsed.GetRequiredValue(output)));
        var (options, instance) = (solve.Read(parsed, [path], folder).Options, InstanceFile.Read(path));
        var request = ReplanOptions.Read(parsed, instance, parsed.GetRequiredValue(now), Warnings.Once());
        var job = new ReplanJob(path, parsed.GetRequiredValue(previous), folder, request, options);
        return (await Planner.ReplanAsync(instance, job, interruption)).ExitCode;
    }
}
