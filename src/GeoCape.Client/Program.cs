using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Commands;
using GeoCape.Core;

var profile = StartupProfile.Start(args);
var root = new RootCommand("Plans a geostationary ocean-colour satellite's day, with a proof of optimality.");

Dictionary<string, Func<Command>> sharingMissions = new()
{
    ["plan"] = PlanCommand.Create,
    ["build"] = BuildCommand.Create,
    ["operate"] = OperateCommand.Create,
    ["simulate"] = SimulateCommand.Create,
};

// One line a command, in the order of the help text: root.Add(NameCommand.Create());
AddWithMission("plan");
root.Add(SolveCommand.Create());
root.Add(CheckCommand.Create());
AddWithMission("build");
AddIfWanted("forecast", ForecastCommand.Create);
root.Add(ReplanCommand.Create());
AddWithMission("operate");
AddWithMission("simulate");
root.Add(ReportCommand.Create());
AddIfWanted("compare", CompareCommand.Create);
root.Add(ExplainCommand.Create());
root.Add(ScoreCommand.Create());
root.Add(ExportCommand.Create());
root.Add(GenerateCommand.Create());
root.Add(BenchCommand.Create());
root.Add(SiloCommand.Create());
root.Add(SubmitCommand.Create());
root.Add(StatusCommand.Create());
root.Add(WatchCommand.Create());
root.Add(StopCommand.Create());
root.Add(ResumeCommand.Create());
root.Add(ResultsCommand.Create());
root.Add(DeleteCommand.Create());

if (args is [var name, ..] && sharingMissions.ContainsKey(name))
{
    try
    {
        var command = root.Subcommands.First(command => command.Name == name);
        args = MissionFile.Expand(args, command, sharingMissions.Values.Select(create => create()));
    }
    catch (BadInputException fault)
    {
        Errors.Report(fault.Message);
        return ExitCode.BadInput;
    }
}

var exitCode = await CommandRunner.RunAsync(root, args);
if (exitCode == ExitCode.Done)
{
    profile?.Keep();
}

return exitCode;

void AddWithMission(string name) => AddIfWanted(name, () =>
{
    var command = sharingMissions[name]();
    command.Add(MissionFile.Option);
    return command;
});

// Making these commands' many options would slow down the start of every other.
void AddIfWanted(string name, Func<Command> create)
{
    if (args is not [[>= 'a' and <= 'z', ..] first, ..] || first == name)
    {
        root.Add(create());
    }
}
