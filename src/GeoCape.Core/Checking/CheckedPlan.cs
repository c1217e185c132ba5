using GeoCape.Core.Formats;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Checking;

/// <summary>
/// A result whose schedule is feasible for its instance: what reports, explanations and exports show.
/// </summary>
/// <param name="Problem">The instance.</param>
/// <param name="Result">The result as far as it can be believed.</param>
/// <param name="Schedule">By slot.</param>
/// <param name="Check">May still hold faults of the result's claims.</param>
internal sealed record CheckedPlan(Problem Problem, SolveResult Result, Placement[] Schedule, CheckReport Check)
{
    public Instance Instance => Problem.Instance;

    public double Gain => Check.Gain!.Value;

    /// <summary>Null where the result has none, or none that are allowed.</summary>
    public IReadOnlyList<double>? Prices => Check.CertifiedBound is null ? null : Result.Prices;

    /// <exception cref="BadInputException">The schedule is not feasible for the instance.</exception>
    public static CheckedPlan Of(Instance instance, ResultClaims claims, string source)
    {
        var problem = new Problem(instance);
        if (ResultChecker.Place(problem, claims.Result.Observations, out var schedule) is { } fault)
        {
            throw Refusal.Of(source, $"not a feasible plan for {TerminalText.Quote(instance.Name)}: {fault}");
        }

        // A large day's bound can take half a minute, which only a claim of optimality or a doubt is worth.
        var result = claims.Result;
        var provesBound = result.IsOptimal || Certificate.Work(problem) <= Certificate.QuickWork
            || (result.Provenance?.Version == FirstRelease.Version
                && FirstRelease.MayHaveErred(problem, result.Prices));
        var check = ResultChecker.Check(problem, claims, provesBound);
        return new CheckedPlan(problem, check.Believed(result), schedule, check);
    }

    public static CheckedPlan Read(string instancePath, string resultPath) =>
        Of(InstanceFile.Read(instancePath), ResultFile.ReadClaims(resultPath), resultPath);
}
