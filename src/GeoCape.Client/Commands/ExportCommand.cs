using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.Opl;
using GeoCape.Core.Formats.Schedules;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Export;

namespace GeoCape.Client.Commands;

internal static class ExportCommand
{
    private static readonly Argument<string> InstancePath = new("instance") { Description = "An instance file" };

    private static readonly Argument<string?> ResultPath =
        new("result") { Description = "Its result, for csv", Arity = ArgumentArity.ZeroOrOne };

    private static readonly TypedOption<string> Format = new(
        "--format",
        "csv|mps|opl|json",
        "The schedule, the arc-flow model, or the instance as OPL data or JSON [default: by the ending of --out]",
        "csv, mps, opl or json",
        FormatNamed);

    private static readonly Option<string> Out =
        new("--out") { Description = "The file [default: standard output]", HelpName = "file" };

    public static Command Create()
    {
        var command = new Command("export", "Write a schedule as CSV, or an instance for another solver.")
        {
            InstancePath, ResultPath, Format.Option, Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var (input, result, path) =
            (parsed.GetRequiredValue(InstancePath), parsed.GetValue(ResultPath), parsed.GetValue(Out));
        var format = Format.In(parsed)
            ?? FormatNamed(Path.GetExtension(path ?? "").TrimStart('.'))
            ?? (result is not null
                ? "csv"
                : throw new BadInputException("say what to export: a result, or --format mps, opl or json"));
        if (format == "csv")
        {
            var plan = Warnings.ReadPlan(
                input, result ?? throw new BadInputException("a schedule as CSV needs the result after the instance"));
            Destination.Write(path, [input, result], writer => ScheduleCsv.Write(writer, plan.Problem, plan.Schedule));
            Destination.Announce(path, Wording.Count(plan.Schedule.Length, "observation"));
            return;
        }

        var instance = InstanceFile.Read(input);
        Destination.Write(path, [input, result], format switch
        {
            "mps" => writer => ArcFlowExport.WriteMps(writer, new Problem(instance)),
            "opl" => writer => OplWriter.Write(writer, instance),
            _ => writer => writer.Write(InstanceFile.ToJson(instance)),
        });
        Destination.Announce(
            path,
            format == "mps"
                ? "the arc-flow model, whose minimum is minus the best gain"
                : Wording.Count(instance.Scenes.Count, "scene"));
    }

    private static string? FormatNamed(string name) => name.ToLowerInvariant() switch
    {
        "dat" => "opl",
        ("csv" or "mps" or "opl" or "json") and var known => known,
        _ => null,
    };
}
