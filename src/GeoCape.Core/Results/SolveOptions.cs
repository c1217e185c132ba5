namespace GeoCape.Core.Results;

/// <summary>How hard to search, and with what.</summary>
public sealed record SolveOptions
{
    /// <summary>The solving time that the instance may use; it runs while the instance has a worker.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Counts work in place of time, so that on one thread a seed always gives the same result.</summary>
    public double? WorkLimit { get; init; }

    /// <summary>Stop once the result's gap is at most this.</summary>
    public double Gap { get; init; }

    /// <summary>The solver threads to use; null for all that there are.</summary>
    public int? Threads { get; init; }

    public int Seed { get; init; }

    /// <summary>The strategies to run, by name; empty for the default portfolio.</summary>
    public IReadOnlyList<string> Strategies { get; init; } = [];

    /// <summary>Go on until the result's bound has a proof that needs no solver, or the time is up.</summary>
    public bool Certify { get; init; }
}
