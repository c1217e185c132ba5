using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Reports;
using GeoCape.Core.Rules;

namespace GeoCape.Client.Commands;

internal static class ReportCommand
{
    private static readonly Argument<string> First = new("instance")
    {
        Description = "An instance or a folder of them; or, alone, a folder of results",
    };

    private static readonly Argument<string?> Second = new("result")
    {
        Description = "Its result, or the folder of results",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Out =
        new("--out") { Description = "The HTML file", HelpName = "file", DefaultValueFactory = _ => "report.html" };

    public static Command Create()
    {
        var command = new Command("report", "Show a plan, or compare a folder of results, in one HTML file.")
        {
            First, Second, Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var (first, second, path) =
            (parsed.GetRequiredValue(First), parsed.GetValue(Second), parsed.GetRequiredValue(Out));
        if (Directory.Exists(first))
        {
            return Directory.Exists(second ?? first)
                ? Summarise(second is null ? null : first, second ?? first, path)
                : throw Refusal.Of(second!, "a folder of instances needs a folder of results");
        }

        var result = second is null
            ? throw Refusal.Of(first, "a report needs an instance and its result, or a folder of results")
            : Directory.Exists(second) ? FolderFiles.ResultFor(first, second)
            : second;
        var plan = Warnings.ReadPlan(first, result);
        Destination.Write(path, [first, result], writer => writer.Write(HtmlReport.Render(plan)));
        Destination.Announce(path, $"the plan of {plan.Instance.Name}");
        return ExitCode.Done;
    }

    private static int Summarise(string? instanceFolder, string resultFolder, string path)
    {
        var instances = instanceFolder is null ? [] : FolderFiles.Instances(instanceFolder);
        var instanceOf = instances.ToLookup(instance => Path.GetFileNameWithoutExtension(instance));
        var results = FolderFiles.Results(resultFolder);
        var rows = new List<SummaryRow>();
        foreach (var result in results)
        {
            try
            {
                var (stem, claims) = (FolderFiles.StemOf(result), ResultFile.ReadClaims(result));
                var check = instanceOf[stem].FirstOrDefault() is { } instance
                    ? ResultChecker.Check(new Problem(InstanceFile.Read(instance)), claims)
                    : null;
                rows.Add(new SummaryRow(stem, check?.Believed(claims.Result) ?? claims.Result, check));
            }
            catch (BadInputException error)
            {
                Errors.Report(error.Message);
            }
        }

        if (rows.Count > 0)
        {
            var title = new DirectoryInfo(resultFolder).Name;
            Destination.Write(
                path, [.. instances, .. results], writer => writer.Write(HtmlSummary.Render(title, rows)));
            Destination.Announce(path, $"a summary of {Wording.Count(rows.Count, "result")}");
        }

        return rows.Count < results.Count ? ExitCode.BadInput : ExitCode.Done;
    }
}
