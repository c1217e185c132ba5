namespace GeoCape.Solvers.Tuning;

/// <summary>
/// Breaks off the work on this thread. A strategy ends by itself between its steps, and hands in what it has; this is
/// for a single step that is long because the instance is huge. Every loop that grows with the instance polls it.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>How long a cancelled strategy has to end by itself.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(150);

    [ThreadStatic]
    private static CancellationToken current;

    private readonly CancellationTokenSource source = new();
    private readonly CancellationTokenRegistration registration;

    /// <summary>Until disposed, the calling thread's work is broken off soon after this token is cancelled.</summary>
    public Interruption(CancellationToken cancellation) =>
        (current, registration) = (source.Token, cancellation.Register(() => source.CancelAfter(Grace)));

    public static CancellationToken Token => current;

    /// <exception cref="OperationCanceledException">The work is to be broken off.</exception>
    public static void Poll() => current.ThrowIfCancellationRequested();

    public void Dispose()
    {
        current = default;
        registration.Dispose();
        source.Dispose();
    }
}
