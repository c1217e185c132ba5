using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.Opl;
using GeoCape.Core.Formats.Schedules;
using GeoCape.Core.Model;
using GeoCape.Core.Reports;
using static GeoCape.Core.Wording;

namespace GeoCape.Client.Planning;

/// <summary>Names and writes the files of a planned day.</summary>
internal static class DayFiles
{
    /// <summary>The name of a day's instance: the date, in UTC, on which it starts.</summary>
    public static string NameOf(DateTimeOffset start) => $"{start.UtcDateTime:yyyy-MM-dd}";

    /// <exception cref="BadInputException">The path cannot be a folder.</exception>
    public static string Folder(string path) => path is "" or "-" || File.Exists(path)
        ? throw new BadInputException($"--out needs a folder, and {TerminalText.Quote(path)} is not one")
        : path;

    /// <param name="path">Null for standard output.</param>
    /// <param name="instance">Written as the path's ending says.</param>
    /// <param name="inputs">The files that must not be replaced.</param>
    public static void WriteInstance(string? path, Instance instance, IEnumerable<string> inputs)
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

    /// <summary>Writes a plan's schedule and report beside its instance, and names what it falls short of.</summary>
    public static void Publish(string instancePath, string resultPath, IEnumerable<string> inputs)
    {
        var plan = Warnings.ReadPlan(instancePath, resultPath);
        var (schedule, report) =
            (Path.ChangeExtension(instancePath, "csv"), Path.ChangeExtension(instancePath, "html"));
        Destination.Write(schedule, inputs, writer => ScheduleCsv.Write(writer, plan.Problem, plan.Schedule));
        Destination.Announce(schedule, Count(plan.Schedule.Length, "observation"));
        Destination.Write(report, inputs, writer => writer.Write(HtmlReport.Render(plan)));
        Destination.Announce(report, $"the plan of {plan.Instance.Name}");
        UnmetRequests.WarnOfTheRest(plan.Problem, plan.Result);
    }

    public static string Describe(Instance instance)
    {
        var withWindow = instance.Scenes.Count(scene => scene.Windows.Count > 0);
        var observable = instance.Scenes.Sum(scene => scene.Windows.Sum(window => window.Length));
        (int Count, string Noun)[] others =
        [
            (instance.Setups.Count, "setup"), (instance.Instruments.Count, "instrument"),
            (instance.Budgets.Count, "budget"), (instance.Requests.Count, "request"),
        ];
        return $"{Count(instance.Scenes.Count, "scene")}, {withWindow:N0} with a window, "
            + $"{Count(observable, "observable scene-slot")}, "
            + $"revisits after {instance.Gain!.MinSeparation} to {instance.Gain.MaxSeparation} slots"
            + string.Concat(others.Where(part => part.Count > 0).Select(part => $", {Count(part.Count, part.Noun)}"));
    }
}
