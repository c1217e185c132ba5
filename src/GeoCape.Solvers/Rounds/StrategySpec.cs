namespace GeoCape.Solvers.Rounds;

/// <summary>A strategy's name, and how it asks the portfolio for time on some kind of day.</summary>
internal sealed record StrategySpec(string Name, Func<IStrategy> Create)
{
    /// <summary>Whether the default portfolio has it for such a day.</summary>
    public bool IsDefault { get; init; }

    /// <summary>
    /// It runs a native solver, whose work cannot be counted, so a work limit's default does without.
    /// </summary>
    public bool IsNative { get; init; }

    /// <summary>Its share of the cores' time, relative to the others, before its progress is counted.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>
    /// It counts as so many seconds ahead where it would take the instance's first or second core for long.
    /// </summary>
    public double Handicap { get; init; }

    /// <summary>The seconds of its first round; each later round gets twice as many, up to the longest.</summary>
    public double FirstRound { get; init; } = 2;

    public double LongestRound { get; init; } = 60;

    /// <summary>The seconds that a round under way is expected to take, where that is less than its budget.</summary>
    public double UsualRound { get; init; } = double.PositiveInfinity;

    /// <summary>How many of its rounds may run at once.</summary>
    public int Parallel { get; init; } = int.MaxValue;

    /// <summary>It waits until each of these, if in the portfolio, has finished so many rounds.</summary>
    public (string Strategy, int Rounds)[] After { get; init; } = [];

    /// <summary>Each of its steps plans every scene, so its rounds grow with the instance.</summary>
    public bool PlansWhole { get; init; }

    /// <summary>Its rounds work on the open subproblems.</summary>
    public bool TakesSubproblems { get; init; }

    /// <summary>Its bounds come with prices that a checker can confirm.</summary>
    public bool Certifies { get; init; }

    /// <summary>Its bound is one leaf, kept with the proof's tree, so it starts over when that does.</summary>
    public bool OffersLeaf { get; init; }
}
