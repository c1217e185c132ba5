using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using static GeoCape.Core.Wording;

namespace GeoCape.Client.Commands;

internal static class CheckCommand
{
    private static readonly Argument<string> InstancePath =
        new("instance") { Description = "An instance, or a folder of them" };
    private static readonly Argument<string> ResultPath =
        new("result") { Description = "Its result, or the folder of results" };

    private static readonly Option<bool> Certified =
        new("--certified") { Description = "Exit with 1 unless this check alone proves the result's bound" };

    public static Command Create()
    {
        var command = new Command("check", "Check a result's schedule, gain and certificate, with no solver.")
        {
            InstancePath, ResultPath, Certified,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var (instance, result) = (parsed.GetRequiredValue(InstancePath), parsed.GetRequiredValue(ResultPath));
        var certified = parsed.GetValue(Certified);
        if (Directory.Exists(instance))
        {
            return Directory.Exists(result)
                ? CheckFolder(instance, result, Passes)
                : throw Refusal.Of(result, "a folder of instances needs a folder of results");
        }

        var report = Check(instance, Directory.Exists(result) ? FolderFiles.ResultFor(instance, result) : result);
        return Passes(report) ? ExitCode.Done : ExitCode.Failed;

        bool Passes(CheckReport found) => found.IsValid && (found.IsCertified || !certified);
    }

    private static int CheckFolder(string instances, string results, Predicate<CheckReport> passes)
    {
        var paths = FolderFiles.Instances(instances);
        var reports = new List<CheckReport>();
        foreach (var path in paths)
        {
            try
            {
                reports.Add(Check(path, FolderFiles.ResultFor(path, results)));
            }
            catch (BadInputException error)
            {
                Errors.Report(error.Message);
            }
        }

        var valid = reports.FindAll(report => report.IsValid);
        Console.WriteLine(
            $"{valid.Count} of {paths.Count} valid, "
                + $"{valid.Count(report => report.IsCertifiedOptimal)} proved optimal by their certificate");
        return reports.Count < paths.Count ? ExitCode.BadInput
            : reports.TrueForAll(passes) ? ExitCode.Done
            : ExitCode.Failed;
    }

    private static CheckReport Check(string instancePath, string resultPath)
    {
        var instance = InstanceFile.Read(instancePath);
        var claims = ResultFile.ReadClaims(resultPath);
        var report = ResultChecker.Check(new Problem(instance), claims);
        if (claims.Result.Provenance is { } provenance && provenance.InstanceHash != InstanceFile.Hash(instance))
        {
            Errors.Warn($"{resultPath} was solved for an instance that differs from {instancePath}");
        }

        Console.WriteLine(TerminalText.Safe($"{resultPath}: {(report.IsValid ? "valid" : "NOT VALID")}"));
        var lines = report.IsValid ? Findings(claims.Result, report) : report.Faults.Select(fault => ("fault", fault));
        foreach (var (label, text) in lines)
        {
            Console.WriteLine($"  {label,-12} {text}");
        }

        return report;
    }

    private static IEnumerable<(string, string)> Findings(SolveResult result, CheckReport report)
    {
        var certified = report.CertifiedBound!.Value;
        var gap = Percent(SolveResult.GapOf(result.Gain, certified));
        yield return ("schedule", $"feasible, with {Count(result.Observations.Count, "observation")}");
        yield return ("gain", Amount(report.Gain!.Value));
        var parts = Count(result.Proof?.Nodes.Count(node => node.Prices is not null) ?? 0, "part");
        var source = report.IsByProof ? $"the prices of its proof, in {parts}, prove"
            : report.IsTooLargeToPrice ? "too large to check; counting observations gives"
            : result.Prices is null ? "none; each scene alone gives"
            : "its prices prove";
        yield return ("certificate", $"{source} a bound of {Amount(certified)}, "
            + (report.IsCertifiedOptimal ? "so the schedule is optimal" : $"a gap of {gap}"));
        var claim = result.IsOptimal ? "optimal" : $"gap {Percent(result.Gap)}";
        yield return ("bound", $"{Amount(result.Bound)} ({claim}), "
            + (report.IsCertified ? "proved by this check"
                : report.IsBoundDoubtful ? "not to be believed: at this scale release 0.1.0 could write a false bound. "
                    + "Solve again, with this result as --from"
                : "tighter than the certificate: it rests on the solver's own proof, which this check cannot repeat"));
    }
}
