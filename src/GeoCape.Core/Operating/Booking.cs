namespace GeoCape.Core.Operating;

/// <summary>An observation that has been commanded, by the clock and not by slots.</summary>
/// <param name="Id">The day's date and a running number. It is never used again.</param>
/// <param name="Scene">The site or the task.</param>
/// <param name="Start">When it begins.</param>
/// <param name="End">When it is over.</param>
/// <param name="Mode">Null where the scene has no modes.</param>
/// <param name="Instrument">Null where the mission names none.</param>
internal sealed record Booking(
    string Id, string Scene, DateTimeOffset Start, DateTimeOffset End, string? Mode = null, string? Instrument = null)
{
    /// <summary>It yielded nothing, or an outage will take it and it is too late to cancel.</summary>
    public bool HasFailed { get; init; }
}

/// <summary>One row of commands.csv, before it has its place in the sequence.</summary>
internal sealed record Order(DateTimeOffset Issued, bool IsCancel, Booking Booking);

/// <summary>A stretch without one instrument, or without any where that is null.</summary>
internal sealed record Downtime(DateTimeOffset Start, DateTimeOffset End, string? Instrument = null)
{
    public bool Takes(Booking booking) =>
        Start < booking.End && booking.Start < End && (Instrument is null || Instrument == booking.Instrument);
}
