using GeoCape.Core.Checking;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;

namespace GeoCape.Client.Batches;

/// <summary>The best of two results for one instance.</summary>
/// <param name="Result">What its file should hold.</param>
/// <param name="IsCertified">Whether a check proves its bound.</param>
/// <param name="IsEarlier">Whether that is the earlier result, unchanged.</param>
internal sealed record BetterResult(SolveResult Result, bool IsCertified, bool IsEarlier = false)
{
    /// <summary>
    /// Takes the better schedule and the better proof. An earlier result counts only if it passes the check, and a
    /// bound that it cannot prove may stay in its own file, but never enters a new one.
    /// </summary>
    public static BetterResult Of(Problem problem, ResultClaims earlier, BetterResult later)
    {
        var (old, next) = (earlier.Result, later.Result);

        // A result that took no time only repeats the one that it started from, without its history.
        var isOldBetter =
            Tolerance.Exceeds(old.Gain, next.Gain) || Tolerance.Exceeds(next.Bound, old.Bound) || next.Seconds == 0;
        if ((!isOldBetter && later.IsCertified) || ResultChecker.Check(problem, earlier) is not { IsValid: true } check)
        {
            return later;
        }

        var oldProof = check.CertifiedBound ?? double.MaxValue;
        var nextProof = later.IsCertified
            ? next.Bound
            : ResultChecker.Check(problem, new ResultClaims(next)).CertifiedBound ?? double.MaxValue;
        var hasBetterProof = Tolerance.Exceeds(nextProof, oldProof);
        if (!isOldBetter && !hasBetterProof)
        {
            return later;
        }

        var isNextBetter = Tolerance.Exceeds(next.Gain, old.Gain) || Tolerance.Exceeds(old.Bound, next.Bound)
            || Tolerance.Exceeds(oldProof, nextProof) || check.IsBoundDoubtful;
        if (!isNextBetter)
        {
            return new BetterResult(old with { Unit = problem.Unit }, check.IsCertified, IsEarlier: true);
        }

        var schedule = Tolerance.Exceeds(old.Gain, next.Gain) ? old : next;
        if (ReferenceEquals(schedule, next) && !hasBetterProof)
        {
            return later;
        }

        // A checked schedule above the later bound would refute it, and then only the proofs count.
        var proved = Math.Min(oldProof, nextProof);
        var bound = problem.Closes(schedule.Gain, next.Bound) ? Math.Min(next.Bound, proved) : proved;
        var source = ReferenceEquals(schedule, next) ? "the proof comes"
            : hasBetterProof ? "the schedule and the proof come" : "the schedule comes";
        var prover = hasBetterProof ? old : next;
        _ = ResultChecker.Place(problem, schedule.Observations, out var placed);
        var merged = ResultRows.Fill(prover, problem, placed, ResultRows.Root(prover)) with
        {
            Gain = schedule.Gain,
            Bound = Math.Max(bound, schedule.Gain),
            Seconds = next.Seconds,
            Provenance = next.Provenance! with
            {
                Notes = [.. next.Provenance.Notes, $"{source} from the result that was in this file before"],
            },
        };
        var unproved = next.StopReason == StopReason.Optimal ? StopReason.Stopped : next.StopReason;
        return new BetterResult(
            merged with { StopReason = merged.IsOptimal ? StopReason.Optimal : unproved },
            problem.Closes(proved, merged.Bound));
    }
}
