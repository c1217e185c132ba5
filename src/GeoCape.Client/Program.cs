using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Commands;

var root = new RootCommand("Plans a geostationary ocean-colour satellite's day, with a proof of optimality.");

// One line a command, in the order of the help text: root.Add(NameCommand.Create());
root.Add(CheckCommand.Create());
root.Add(BuildCommand.Create());
root.Add(ReportCommand.Create());
root.Add(ExplainCommand.Create());
root.Add(ExportCommand.Create());
root.Add(GenerateCommand.Create());

return await CommandRunner.RunAsync(root, args);
