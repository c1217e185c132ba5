namespace GeoCape.Core.Results;

/// <summary>Why the search ended, which says nothing of how good its schedule is.</summary>
public enum StopReason
{
    /// <summary>The bound met the gain.</summary>
    Optimal,

    /// <summary>The target gap was met.</summary>
    Gap,

    /// <summary>The time ran out.</summary>
    Time,

    /// <summary>The user stopped it.</summary>
    Stopped,

    /// <summary>The chosen strategies have nothing left to try.</summary>
    Exhausted,
}
