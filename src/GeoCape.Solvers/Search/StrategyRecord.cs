namespace GeoCape.Solvers.Search;

/// <summary>What one strategy has done for one instance.</summary>
internal sealed record StrategyRecord(string Name)
{
    public int Started { get; init; }

    public int Finished { get; init; }

    /// <summary>The core seconds counted against it, each round's divided by its share at the time.</summary>
    public double Charged { get; init; }

    /// <summary>From 0 to 1: how often its recent rounds moved the gain or the bound.</summary>
    public double Progress { get; init; }

    /// <summary>Rounds that crashed since the last one that did not.</summary>
    public int Crashes { get; init; }

    /// <summary>What its rounds have computed, in the units of a work limit.</summary>
    public double Worked { get; init; }

    public bool IsRetired { get; init; }

    public double[] Memory { get; init; } = [];
}
