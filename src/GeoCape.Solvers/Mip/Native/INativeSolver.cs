namespace GeoCape.Solvers.Mip.Native;

internal enum NativeEngine
{
    Highs,

    /// <summary>Takes a linear model only if its variables, rows and objective are all integer.</summary>
    CpSat,
}

/// <summary>One solve on one thread.</summary>
internal sealed record NativeRequest(NativeEngine Engine, LinearModel Model, TimeSpan TimeLimit, int Seed)
{
    /// <summary>A value for every variable, to start from.</summary>
    public double[]? Hint { get; init; }

    /// <summary>For CP-SAT: a serialised CpModelProto that maximises, solved in place of the linear model.</summary>
    public byte[]? SatModel { get; init; }

    /// <summary>
    /// The engine's own options by name, with values as text. HiGHS minimises the negated objective, so an option
    /// that holds an objective value takes it negated.
    /// </summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>Called on the caller's thread with each better solution, the last one included.</summary>
    public Action<double[]>? OnSolution { get; init; }

    /// <summary>Called on the caller's thread with each better finite bound, the last one included.</summary>
    public Action<double>? OnBound { get; init; }

    /// <summary>Asked on the caller's thread several times a second; true ends the solve early.</summary>
    public Func<bool>? ShouldStop { get; init; }
}

internal enum NativeEnd
{
    Optimal,
    Infeasible,

    /// <summary>Out of time, stopped or cancelled.</summary>
    Unfinished,
}

/// <summary>Runs HiGHS and CP-SAT out of process, because they can abort, overrun and ignore interrupts.</summary>
internal interface INativeSolver
{
    /// <summary>Blocks until the solve ends, and never for long past its time limit or its cancellation.</summary>
    /// <exception cref="SolverCrashException">The solver process died or reported an error.</exception>
    NativeEnd Solve(NativeRequest request, CancellationToken cancellation);
}

internal sealed class SolverCrashException(string message) : Exception(message);
