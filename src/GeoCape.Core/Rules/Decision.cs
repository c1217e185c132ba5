namespace GeoCape.Core.Rules;

/// <summary>One side of a split: the schedule holds an observation like this one, or it does not.</summary>
/// <param name="Observation">The observation; with a span, only its scene and the first slot count.</param>
/// <param name="IsTaken">Whether the schedule holds it.</param>
/// <param name="Span">
/// 0 for exactly that observation; else for any of its scene that starts within so many slots.
/// </param>
internal readonly record struct Decision(Placement Observation, bool IsTaken, int Span = 0)
{
    /// <summary>The last slot at which such an observation starts.</summary>
    public int Last => Observation.Slot + Math.Max(0, Span - 1);

    /// <summary>The other side.</summary>
    public Decision Opposite() => this with { IsTaken = !IsTaken };

    public bool Matches(Placement other) => Span == 0
        ? other == Observation
        : other.Scene == Observation.Scene && other.Slot >= Observation.Slot && other.Slot <= Last;
}
