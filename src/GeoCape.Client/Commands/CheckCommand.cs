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

    private static readonly Option<bool> Optimal =
        new("--optimal") { Description = "Exit with 1 unless this check alone proves the schedule optimal" };

    public static Command Create()
    {
        var command = new Command("check", "Check a result's schedule, gain and certificate, with no solver.")
        {
            InstancePath, ResultPath, Certified, Optimal,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var (instance, result) = (parsed.GetRequiredValue(InstancePath), parsed.GetRequiredValue(ResultPath));
        var (certified, optimal) = (parsed.GetValue(Certified), parsed.GetValue(Optimal));
        if (Directory.Exists(instance))
        {
            return Directory.Exists(result)
                ? CheckFolder(instance, result, Passes)
                : throw Refusal.Of(result, "a folder of instances needs a folder of results");
        }

        var report = Check(instance, Directory.Exists(result) ? FolderFiles.ResultFor(instance, result) : result);
        return Passes(report) ? ExitCode.Done : ExitCode.Failed;

        bool Passes(CheckReport found) =>
            found.IsValid && (found.IsCertified || !certified) && (found.IsCertifiedOptimal || !optimal);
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
        var problem = new Problem(instance);
        var report = ResultChecker.Check(problem, claims);
        if (claims.Result.Provenance is { } provenance && provenance.InstanceHash != InstanceFile.Hash(instance))
        {
            Errors.Warn($"{resultPath} was solved for an instance that differs from {instancePath}");
        }

        Console.WriteLine(TerminalText.Safe($"{resultPath}: {(report.IsValid ? "valid" : "NOT VALID")}"));
        var lines = report.IsValid
            ? Findings(problem, claims.Result, report)
            : report.Faults.Select(fault => ("fault", fault));
        foreach (var (label, text) in lines)
        {
            Console.WriteLine($"  {label,-12} {text}");
        }

        return report;
    }

    private static IEnumerable<(string, string)> Findings(Problem problem, SolveResult result, CheckReport report)
    {
        var certified = report.CertifiedBound!.Value;
        var gap = Percent(SolveResult.GapOf(result.Gain, certified));
        yield return ("schedule", $"feasible, with {Count(result.Observations.Count, "observation")}");
        foreach (var line in problem.IsMission ? MissionFindings(problem, result) : [])
        {
            yield return line;
        }

        yield return ("gain", Figure(report.Gain!.Value));
        var parts = Count(result.Proof?.Nodes.Count(node => node.Prices is not null) ?? 0, "part");
        var source = report.IsByProof ? $"the prices of its proof, in {parts}, prove"
            : report.IsTooLargeToPrice ? "too large to check; counting observations gives"
            : ResultRows.Root(result) is null ? "none; each scene alone gives"
            : "its prices prove";
        yield return ("certificate", $"{source} a bound of {Figure(certified)}, "
            + (report.IsCertifiedOptimal ? "so the schedule is optimal" : $"a gap of {gap}"));
        var claim = result.IsOptimal ? "optimal" : $"gap {Percent(result.Gap)}";
        yield return ("bound", $"{Figure(result.Bound)} ({claim}), "
            + (report.IsCertified ? "proved by this check"
                : report.IsBoundDoubtful ? "not to be believed: at this scale release 0.1.0 could write a false bound. "
                    + "Solve again, with this result as --from"
                : "tighter than the certificate: it rests on the solver's own proof, which this check cannot repeat"));
    }

    private static IEnumerable<(string, string)> MissionFindings(Problem problem, SolveResult result)
    {
        _ = ResultChecker.Place(problem, result.Observations, out var schedule);
        if (problem.Budgets.Length > 0)
        {
            var spent = problem.Budgets.Zip(ScheduleRules.Used(problem, schedule), (row, used) => row.Limit == used);
            yield return ("budgets", $"{problem.Budgets.Length:N0} kept, {spent.Count(isSpent => isSpent):N0} used up");
        }

        if (problem.Requests.Length > 0)
        {
            var missed = problem.Requests.Zip(ScheduleRules.Missing(problem, schedule)).Where(row => row.Second > 0)
                .OrderByDescending(row => row.First.IsRequired)
                .Select(row => $"{(row.First.IsRequired ? "required " : "")}{TerminalText.Quote(row.First.Id)} "
                    + $"lacks {Count(row.Second, "visit")}")
                .ToList();
            yield return ("requests", $"{problem.Requests.Length - missed.Count:N0} of {problem.Requests.Length:N0} met"
                + (missed.Count > 0 ? $"; {Some(missed)}" : ""));
        }

        if (problem.Changes is { } changes)
        {
            yield return ("changes", $"{changes.CountIn(schedule):N0}, at {Figure(changes.Cost)} each");
        }
    }

    /// <summary>Enough digits to tell apart any two figures that the tolerance does, at the usual scales.</summary>
    private static string Figure(double value) => Rounding.Brief(value + 0.0, digits: 10);
}
