using System.Text.Json.Serialization;
using GeoCape.Core.Model;
using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Results;

/// <summary>A schedule, how far from the optimum it can be, and how it came about.</summary>
public sealed record SolveResult
{
    public required StopReason StopReason { get; init; }

    public required double Gain { get; init; }

    /// <summary>No schedule gains more than this.</summary>
    public required double Bound { get; init; }

    /// <summary>Solving time, queueing excluded.</summary>
    public required double Seconds { get; init; }

    /// <summary>The schedule, by slot.</summary>
    public required IReadOnlyList<Observation> Observations { get; init; }

    /// <summary>The certificate: a price for each slot from slot 0. Null when no strategy made prices.</summary>
    public IReadOnlyList<double>? Prices { get; init; }

    /// <summary>With several instruments, a row for each takes the place of <see cref="Prices"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? InstrumentPrices { get; init; }

    /// <summary>One for each of the instance's budgets, in their order.</summary>
    /// <remarks>Results stored before there were budgets are read back with null.</remarks>
    public IReadOnlyList<BudgetUse> Budgets { get; init => field = value ?? []; } = [];

    /// <summary>One for each of the instance's requests, in their order.</summary>
    public IReadOnlyList<RequestOutcome> Requests { get; init => field = value ?? []; } = [];

    public Provenance? Provenance { get; init; }

    public bool IsOptimal => Tolerance.Closes(Bound, Gain, Unit);

    public double Gap => GapOf(Gain, Bound);

    /// <summary>The instance's <see cref="Problem.Unit"/>, where the result was made here.</summary>
    [JsonInclude]
    internal double Unit { get; init; } = 1;

    /// <summary>
    /// A tree of prices that proves a lower bound than <see cref="Prices"/> do, where the search had one.
    /// </summary>
    [JsonInclude]
    internal Proof? Proof { get; init; }

    internal static double GapOf(double gain, double bound) =>
        bound > gain ? (bound - gain) / Math.Max(Math.Abs(bound), Math.Abs(gain)) : 0;
}
