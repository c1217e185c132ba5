using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.Opl;
using GeoCape.Core.Model;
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
        Option[] options = [.. InputOptions.Files, Out, Days, .. BuildOptions.All, .. InputOptions.Choices];
        foreach (var option in options)
        {
            command.Add(option);
        }

        command.SetAction(Run);
        return command;
    }

    /// <summary>The name of a day's instance: the date, in UTC, on which it starts.</summary>
    public static string NameOf(DateTimeOffset start) => $"{start.UtcDateTime:yyyy-MM-dd}";

    /// <exception cref="BadInputException">The path cannot be a folder.</exception>
    public static string Folder(string? path) => path is null or "" or "-" || File.Exists(path)
        ? throw new BadInputException(
            path is null
                ? "--days needs a folder for --out"
                : $"--out needs a folder, and {TerminalText.Quote(path)} is not one")
        : path;

    /// <param name="path">Null for standard output.</param>
    /// <param name="instance">Written as the path's ending says.</param>
    /// <param name="inputs">The files that must not be replaced.</param>
    public static void Write(string? path, Instance instance, IEnumerable<string> inputs)
    {
        var json = InstanceFile.ToJson(instance);
        if (json.Length > Limits.FileBytes)
        {
            throw Refusal.Of(
                instance.Name, $"the instance would be larger than the limit of {Limits.FileBytes >> 20} MiB");
        }

        Destination.Write(
            path,
            inputs,
            InstanceFile.IsOpl(path ?? "")
                ? writer => OplWriter.Write(writer, instance)
                : writer => writer.Write(json));
    }

    public static string Describe(Instance instance)
    {
        var withWindow = instance.Scenes.Count(scene => scene.Windows.Count > 0);
        var observable = instance.Scenes.Sum(scene => scene.Windows.Sum(window => window.Length));
        return $"{Count(instance.Scenes.Count, "scene")}, {withWindow:N0} with a window, "
            + $"{Count(observable, "observable scene-slot")}, "
            + $"revisits after {instance.Gain!.MinSeparation} to {instance.Gain.MaxSeparation} slots"
            + (instance.Setups.Count > 0 ? $", {Count(instance.Setups.Count, "setup")}" : "");
    }

    private static void Run(ParseResult parsed)
    {
        var (warn, days) = (Warnings.Once(), parsed.GetValue(Days));
        var path = days is null ? parsed.GetValue(Out) : Folder(parsed.GetValue(Out));
        var settings = BuildOptions.Read(parsed, warn);
        var (sites, forecast, inputs) = InputOptions.Read(parsed, settings.SlotSeconds, warn);
        var builder = new InstanceBuilder(settings, sites, forecast);
        if (days is null)
        {
            var instance = builder.Build(path is null or "-" ? "forecast" : Path.GetFileNameWithoutExtension(path));
            builder.Report(warn);
            Write(path, instance, inputs);
            Destination.Announce(path, Describe(instance));
            return;
        }

        var (names, empty) = (new List<string>(), 0);
        for (var day = 0; day < days; day++)
        {
            names.Add(NameOf(settings.Start.AddDays(day)));
            var instance = builder.Build(names[day], day);
            empty += instance.Scenes.Any(scene => scene.Windows.Count > 0) ? 0 : 1;
            Write(Path.Combine(path!, $"{names[day]}.json"), instance, inputs);
        }

        builder.Report(warn);
        Destination.Announce(
            path,
            $"{Count(names.Count, "instance")} of {Count(sites.Count, "scene")}, {names[0]} to {names[^1]}"
                + (empty > 0 ? $", {empty:N0} with no window" : ""));
    }
}
