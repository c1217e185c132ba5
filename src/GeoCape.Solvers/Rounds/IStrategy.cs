namespace GeoCape.Solvers.Rounds;

/// <summary>
/// A way to find schedules or bounds. A strategy keeps no state of its own: all that a round needs is in its
/// order, so any core of any machine can run it, and a lost round costs only its time.
/// </summary>
internal interface IStrategy
{
    /// <summary>Blocks the calling thread, uses one core, and returns soon after the round is over.</summary>
    RoundOutcome Run(Round round);
}
