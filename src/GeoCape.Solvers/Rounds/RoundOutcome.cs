namespace GeoCape.Solvers.Rounds;

internal enum RoundEnd
{
    /// <summary>Another round may achieve more.</summary>
    Completed,

    /// <summary>The strategy did nothing, because the gap is still too wide for it to be of use.</summary>
    Deferred,

    /// <summary>The strategy has nothing left to try.</summary>
    Exhausted,

    /// <summary>The strategy cannot take this instance, for the reason in the message.</summary>
    Declined,

    /// <summary>The solver process died or the strategy threw; only this round is lost.</summary>
    Crashed,
}

/// <summary>How a round ended. What it found went out as offers.</summary>
internal sealed record RoundOutcome(RoundEnd End, string? Message = null)
{
    public static RoundOutcome Completed { get; } = new(RoundEnd.Completed);

    public static RoundOutcome Deferred { get; } = new(RoundEnd.Deferred);

    public static RoundOutcome Exhausted { get; } = new(RoundEnd.Exhausted);

    /// <summary>Replaces <see cref="RoundOrder.Memory"/> for the strategy's next round; null keeps it.</summary>
    public double[]? Memory { get; init; }

    /// <summary>
    /// What is still open of the order's subproblem: nothing when it is closed; null leaves it as it was.
    /// </summary>
    public Subproblem[]? Parts { get; init; }

    /// <summary>
    /// The gain that the parts leave out as already reached; they count only once the owner has it too.
    /// </summary>
    public double Cutoff { get; init; }

    /// <summary>Prices for those parts and for the ones that were closed.</summary>
    public PricedPart[]? Priced { get; init; }

    /// <summary>What the round has computed, in the units of a work limit.</summary>
    public double Worked { get; init; }

    public static RoundOutcome Declined(string reason) => new(RoundEnd.Declined, reason);
}
