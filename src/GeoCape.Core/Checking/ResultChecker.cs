using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Core.Validation;

namespace GeoCape.Core.Checking;

/// <summary>Checks a result from any program against its instance, with no solver.</summary>
public static class ResultChecker
{
    /// <summary>Checks the schedule's feasibility, its gain, the claimed bound, the prices and the proof.</summary>
    /// <exception cref="BadInputException">The instance is not valid.</exception>
    public static CheckReport Check(Instance instance, SolveResult result)
    {
        InstanceValidator.Validate(instance, instance.Name);
        return Check(new Problem(instance), new ResultClaims(result));
    }

    /// <remarks>Without <c>provesBound</c> the prices are only validated, and nothing is certified.</remarks>
    internal static CheckReport Check(Problem problem, ResultClaims claims, bool provesBound = true)
    {
        var result = claims.Result;
        var faults = new List<string>();
        double? gain = null;
        if (Place(problem, result.Observations, out var schedule) is { } infeasible)
        {
            faults.Add(infeasible);
        }
        else
        {
            gain = ScheduleRules.Gain(problem, schedule);
            faults.AddRange(ScheduleFaults(problem, schedule, result, gain.Value));
            faults.AddRange(MissionClaims.Faults(problem, claims, schedule));
        }

        faults.AddRange(ClaimFaults(problem.Instance, claims));
        var root = ResultRows.Root(result, problem) ?? new ProofNode { Prices = [[]] };
        var isTooLarge = provesBound && Certificate.Work(problem) > ProofChecker.MostWork;
        var priced = Attempt(() => PriceBound(problem, root, provesBound, isTooLarge), "");
        var tree = provesBound && result.Proof is { } proof
            ? Attempt(() => ProofChecker.Bound(problem, proof), "its proof: ")
            : null;
        var certified = tree < priced ? tree : priced;
        var isCertified = certified is { } bound && problem.Closes(bound, result.Bound);
        return new CheckReport
        {
            Faults = [.. faults.Select(TerminalText.Safe)],
            Gain = gain,
            CertifiedBound = certified,
            IsCertified = isCertified,
            IsTooLargeToPrice = isTooLarge,
            IsByProof = tree < priced,
            IsBoundDoubtful = !isCertified && result.Provenance?.Version == FirstRelease.Version
                && FirstRelease.MayHaveErred(problem, result.Prices),
            IsCertifiedOptimal = (certified, gain) is ({ } proved, { } earned) && problem.Closes(proved, earned),
            Unit = problem.Unit,
        };

        double? Attempt(Func<double> check, string part)
        {
            try
            {
                return check();
            }
            catch (BadInputException fault)
            {
                faults.Add(part + fault.Message);
                return null;
            }
        }
    }

    /// <summary>Puts observations in indexed form, by slot, and returns the first rule they break, if any.</summary>
    internal static string? Place(Problem problem, IReadOnlyList<Observation> observations, out Placement[] schedule)
    {
        schedule = [.. observations.Select(problem.ToPlacement).OfType<Placement>().OrderBy(placed => placed.Slot)];
        if (observations.FirstOrDefault(observation => problem.ToPlacement(observation) is null) is not { } unknown)
        {
            return ScheduleRules.FindFault(problem, schedule);
        }

        var scenes = problem.Instance.Scenes.ToDictionary(scene => scene.Id);
        return $"the observation at slot {unknown.Slot}: {InstanceValidator.NameFault(unknown, scenes)}";
    }

    private static double PriceBound(Problem problem, ProofNode root, bool provesBound, bool isTooLarge)
    {
        if (root.Prices!.Length != 1 && root.Prices.Length != problem.InstrumentCount)
        {
            throw new BadInputException(
                $"it has {root.Prices.Length} rows of prices for "
                + Wording.Count(problem.InstrumentCount, "instrument"));
        }

        Certificate.Validate(problem, root.Prices, null, root.RowPrices);
        return !provesBound ? double.PositiveInfinity
            : problem.Step.RoundDown(isTooLarge ? problem.Worth.Bound : ProofChecker.Bound(problem, root, []));
    }

    /// <summary>Whether a figure is at least another, as far as a program that knows no unit can tell.</summary>
    private static bool Reaches(Problem problem, double figure, double other) =>
        Tolerance.Closes(other, figure) || problem.Closes(other, figure);

    private static IEnumerable<string> ScheduleFaults(
        Problem problem, Placement[] schedule, SolveResult result, double gain)
    {
        if (!Reaches(problem, gain, result.Gain) || !Reaches(problem, result.Gain, gain))
        {
            yield return $"it claims a gain of {result.Gain}, but its schedule earns {gain:G13}";
        }

        if (!double.IsFinite(result.Bound))
        {
            yield return "its bound is not finite";
        }
        else if (!Reaches(problem, result.Bound, gain))
        {
            yield return $"its bound {result.Bound} is below the {gain:G13} that its own schedule earns";
        }

        var isolated = schedule.Except(ScheduleRules.WithoutIsolated(problem, schedule)).ToList();
        if (isolated is [var first, ..])
        {
            yield return $"'{problem.Scenes[first.Scene].Id}' at slot {first.Slot} is isolated: it is "
                + "neither fixed nor in a pair, and gains nothing"
                + (isolated.Count > 1 ? $" (as are {isolated.Count - 1} more)" : "");
        }
    }

    private static IEnumerable<string> ClaimFaults(Instance instance, ResultClaims claims)
    {
        var result = claims.Result;
        if (claims.ClockFault(instance) is { } wrongTime)
        {
            yield return wrongTime;
        }

        if (claims.Status is not (null or "optimal" or "feasible"))
        {
            yield return $"its status {TerminalText.Quote(claims.Status)} is neither 'optimal' nor 'feasible'";
        }

        if ((claims.Status == "optimal" || result.StopReason == StopReason.Optimal) && !result.IsOptimal)
        {
            yield return $"it says optimal, but its bound {result.Bound} is above its gain {result.Gain}";
        }

        if (claims.Gap is { } gap && Math.Abs(gap - result.Gap) > Tolerance.At(1))
        {
            yield return $"it claims a gap of {gap}, but its gain and bound give {Math.Round(result.Gap, 9)}";
        }
    }
}
