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
    private static readonly Option<string> Scenes = new("--scenes")
    {
        Description = "A table of id, lat and lon; optionally gains, duration and group",
        HelpName = "csv",
        Required = true,
    };

    private static readonly Option<string> Clouds =
        new("--clouds") { Description = "A table of scene, time and cover", HelpName = "csv", Required = true };

    private static readonly Option<string> Out =
        new("--out") { Description = "The instance file [default: standard output]", HelpName = "file" };

    public static Command Create()
    {
        var command = new Command("build", "Make an instance from a list of scenes and a cloud forecast.")
        {
            Scenes, Clouds, Out,
        };
        foreach (var option in BuildOptions.All)
        {
            command.Add(option);
        }

        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var (scenes, clouds, path) =
            (parsed.GetRequiredValue(Scenes), parsed.GetRequiredValue(Clouds), parsed.GetValue(Out));
        var warn = Warnings.Once();
        var name = path is null or "-" ? "forecast" : Path.GetFileNameWithoutExtension(path);
        var instance = new InstanceBuilder(BuildOptions.Read(parsed, name, warn), warn).Build(scenes, clouds);
        var json = InstanceFile.ToJson(instance);
        if (json.Length > Limits.FileBytes)
        {
            throw Refusal.Of(name, $"the instance would be larger than the limit of {Limits.FileBytes >> 20} MiB");
        }

        Destination.Write(
            path,
            [scenes, clouds],
            InstanceFile.IsOpl(path ?? "")
                ? writer => OplWriter.Write(writer, instance)
                : writer => writer.Write(json));
        Destination.Announce(path, Describe(instance));
    }

    private static string Describe(Instance instance)
    {
        var withWindow = instance.Scenes.Count(scene => scene.Windows.Count > 0);
        var observable = instance.Scenes.Sum(scene => scene.Windows.Sum(window => window.Length));
        return $"{Count(instance.Scenes.Count, "scene")}, {withWindow:N0} with a window, "
            + $"{Count(observable, "observable scene-slot")}, "
            + $"revisits after {instance.Gain!.MinSeparation} to {instance.Gain.MaxSeparation} slots"
            + (instance.Setups.Count > 0 ? $", {Count(instance.Setups.Count, "setup")}" : "");
    }
}
