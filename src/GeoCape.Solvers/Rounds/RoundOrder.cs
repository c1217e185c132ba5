using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Rounds;

/// <summary>One bounded piece of work for one core.</summary>
internal sealed record RoundOrder
{
    /// <summary>Differs between the orders of one search, also across a restore.</summary>
    public required Guid Id { get; init; }

    public required string Strategy { get; init; }

    /// <summary>Not negative.</summary>
    public required int Seed { get; init; }

    /// <summary>How many rounds of this strategy came before; later ones try harder or differently.</summary>
    public int Level { get; init; }

    /// <summary>The longest that the round may run.</summary>
    public required TimeSpan Budget { get; init; }

    /// <summary>What the strategy's latest round asked to have remembered.</summary>
    public double[] Memory { get; init; } = [];

    /// <summary>The part of the instance to bound, solve or split; null for a round on the whole.</summary>
    public Subproblem? Subproblem { get; init; }

    /// <summary>Other cores lack subproblems, so the round returns as soon as it has split its own.</summary>
    public bool SplitsOnce { get; init; }

    /// <summary>The search goes on after the gap has closed, until a checker can repeat the proof.</summary>
    public bool Certifies { get; init; }

    /// <summary>Each second of its budget stands for a unit of <see cref="Work"/>, and no clock counts.</summary>
    public bool CountsWork { get; init; }

    /// <summary>The gap at which the search ends.</summary>
    public double Gap { get; init; }

    /// <summary>As <see cref="ParameterText"/>.</summary>
    public string Parameters { get; init; } = "";
}
