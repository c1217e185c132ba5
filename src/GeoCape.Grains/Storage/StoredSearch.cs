using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Search;

namespace GeoCape.Grains.Storage;

/// <summary>One instance's search: its summary, and all that it needs to go on.</summary>
/// <remarks>
/// An observation is [scene, slot, mode] by position in the instance; a decision adds 1 for taken, or 0.
/// </remarks>
internal sealed record StoredSearch(
    InstanceSummary Summary, StoredOptions Options, string Release, int[][] Schedule, double[]? Prices,
    double[]? GroupPrices, StoredStrategy[] Strategies, StoredSubproblem[] Open, StoredImprovement[] Improvements,
    string[] Notes, double? PriceBound = null, double? GroupBound = null, StoredProof? Proof = null,
    double? LeafBound = null) : StoredDocument
{
    public static StoredSearch Of(
        InstanceSummary summary, SolveOptions options, string release, SearchSnapshot snapshot,
        IReadOnlyDictionary<Improvement, double?>? coreSecondsAt = null) => new(
        summary,
        StoredOptions.Of(options),
        release,
        [.. snapshot.Knowledge.Schedule.Select(at => new[] { at.Scene, at.Slot, at.Mode })],
        snapshot.Knowledge.Prices,
        snapshot.Knowledge.GroupPrices,
        [.. snapshot.Strategies.Select(StoredStrategy.Of)],
        [.. snapshot.Open.Select(StoredSubproblem.Of)],
        [.. snapshot.Improvements.Select(step => StoredImprovement.Of(step, coreSecondsAt?.GetValueOrDefault(step)))],
        snapshot.Notes,
        snapshot.Knowledge.PriceBound,
        snapshot.Knowledge.GroupBound,
        snapshot.Proof is { } proof ? StoredProof.Of(proof) : null,
        snapshot.Knowledge.LeafBound);

    public SearchSnapshot ToSnapshot() => new()
    {
        Knowledge = new Knowledge
        {
            Version = 0,
            Schedule = [.. Schedule.Select(at => new Placement(at[0], at[1], at[2]))],
            Gain = Summary.Gain,
            Bound = Summary.Bound,
            Prices = Prices,
            PriceBound = PriceBound,
            GroupPrices = GroupPrices,
            GroupBound = GroupBound,
            LeafBound = LeafBound,
        },
        Seconds = Summary.Seconds,
        Strategies = [.. Strategies.Select(strategy => strategy.ToRecord())],
        Open = [.. Open.Select(subproblem => subproblem.ToSubproblem())],
        Improvements = [.. Improvements.Select(step => step.ToImprovement())],
        Notes = Notes,
        Proof = Proof?.ToLog(),
    };
}

internal sealed record StoredImprovement(
    double Seconds, string Strategy, double Gain, double Bound, double? CoreSeconds = null)
{
    public static StoredImprovement Of(Improvement step, double? coreSeconds) =>
        new(step.Seconds, step.Strategy, step.Gain, step.Bound, coreSeconds);

    public Improvement ToImprovement() => new(Seconds, Strategy, Gain, Bound) { CoreSeconds = CoreSeconds };
}

internal sealed record StoredStrategy(
    string Name, int Started, int Finished, double Charged, double Progress, bool IsRetired, double[] Memory,
    double Worked = 0)
{
    public static StoredStrategy Of(StrategyRecord record) => new(
        record.Name, record.Started, record.Finished, record.Charged, record.Progress, record.IsRetired, record.Memory,
        record.Worked);

    public StrategyRecord ToRecord() => new(Name)
    {
        Started = Started,
        Finished = Finished,
        Charged = Charged,
        Progress = Progress,
        IsRetired = IsRetired,
        Memory = Memory,
        Worked = Worked,
    };
}

internal sealed record StoredSubproblem(double Bound, int[][] Decisions)
{
    public static StoredSubproblem Of(Subproblem subproblem) => new(
        subproblem.Bound,
        [.. subproblem.Decisions.Select(choice => new[]
        {
            choice.Observation.Scene, choice.Observation.Slot, choice.Observation.Mode, choice.IsTaken ? 1 : 0,
            choice.Span,
        })]);

    public Subproblem ToSubproblem() => new(
        [.. Decisions.Select(at =>
            new Decision(new Placement(at[0], at[1], at[2]), at[3] == 1, at.ElementAtOrDefault(4)))],
        Bound);
}
