namespace GeoCape.Solvers.Rounds;

/// <summary>A running round's line to the owner of its instance.</summary>
internal interface IRoundLink
{
    /// <summary>The newest that the owner has sent. Cheap to read, from any thread.</summary>
    Knowledge Knowledge { get; }

    /// <summary>Does not wait for the owner. Offers arrive in order, and before the round's outcome.</summary>
    void Offer(Offer offer);
}
