namespace GeoCape.Solvers.Tuning;

/// <summary>
/// Counts what this thread has computed, in steps of about a nanosecond on a usual core. The count follows from the
/// sizes of the things worked on and never from a clock, so a run that is budgeted in it can be repeated exactly.
/// </summary>
internal static class Work
{
    /// <summary>The unit of a work limit, which takes about a second.</summary>
    public const double StepsPerUnit = 1e9;

    [ThreadStatic]
    private static long done;

    public static long Done => done;

    /// <summary>Counts some steps, and breaks off if the round has been cancelled.</summary>
    /// <exception cref="OperationCanceledException">The work is to be broken off.</exception>
    public static void Spend(double steps)
    {
        done += (long)steps;
        Interruption.Poll();
    }

    /// <summary>The count so far. Looking counts too, so that no loop can wait for work that nobody does.</summary>
    public static long Look() => done += 50;
}
