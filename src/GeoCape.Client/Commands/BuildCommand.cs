using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Planning;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using static GeoCape.Core.Wording;

namespace GeoCape.Client.Commands;

internal static class BuildCommand
{
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The instance file, or with --days their folder [default: standard output]",
        HelpName = "file|dir",
    };

    private static readonly Option<int?> Days =
        Options.Integer("--days", "Make an instance for each of so many days, named by its date", 1, 20_000);

    public static Command Create()
    {
        var command = new Command("build", "Make an instance from a list of scenes and a cloud forecast.");
        Option[] options =
            [.. InputOptions.Files, Out, Days, .. BuildOptions.All, FleetOptions.Requests, .. InputOptions.Choices];
        foreach (var option in options)
        {
            command.Add(option);
        }

        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var (warn, days, path) = (Warnings.Once(), parsed.GetValue(Days), parsed.GetValue(Out));
        if (days is not null)
        {
            path = DayFiles.Folder(path ?? throw new BadInputException("--days needs a folder for --out"));
        }

        var inputs = BuildOptions.ReadInputs(parsed, BuildOptions.Read(parsed, warn), warn);
        if (days is not null)
        {
            WriteDays(inputs, days.Value, path!, warn);
            return;
        }

        var instance = inputs.Build(path is null or "-" ? "forecast" : Path.GetFileNameWithoutExtension(path), warn);
        DayFiles.WriteInstance(path, instance, inputs.Files);
        Destination.Announce(path, DayFiles.Describe(instance));
    }

    private static void WriteDays(DayInputs inputs, int days, string folder, Action<string> warn)
    {
        var builder = new InstanceBuilder(inputs.Settings, inputs.Sites, inputs.Forecast);
        var (names, empty) = (new List<string>(), 0);
        for (var day = 0; day < days; day++)
        {
            names.Add(DayFiles.NameOf(inputs.Settings.Start.AddDays(day)));
            var instance = builder.Build(names[day], day);
            empty += instance.Scenes.Any(scene => scene.Windows.Count > 0) ? 0 : 1;
            DayFiles.WriteInstance(Path.Combine(folder, $"{names[day]}.json"), instance, inputs.Files);
        }

        builder.Report(warn);
        Destination.Announce(
            folder,
            $"{Count(names.Count, "instance")} of {Count(inputs.Sites.Count, "scene")}, {names[0]} to {names[^1]}"
                + (empty > 0 ? $", {empty:N0} with no window" : ""));
    }
}
