using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Commands;

var profile = StartupProfile.Start(args);
var root = new RootCommand("Plans a geostationary ocean-colour satellite's day, with a proof of optimality.");

// One line a command, in the order of the help text: root.Add(NameCommand.Create());
AddIfWanted("plan", PlanCommand.Create);
root.Add(SolveCommand.Create());
root.Add(CheckCommand.Create());
AddIfWanted("build", BuildCommand.Create);
AddIfWanted("forecast", ForecastCommand.Create);
root.Add(ReplanCommand.Create());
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

var exitCode = await CommandRunner.RunAsync(root, args);
if (exitCode == ExitCode.Done)
{
    profile?.Keep();
}

return exitCode;

// Making these commands' many options would slow down the start of every other.
void AddIfWanted(string name, Func<Command> create)
{
    if (args is not [[>= 'a' and <= 'z', ..] first, ..] || first == name)
    {
        root.Add(create());
    }
}
