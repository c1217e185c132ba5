namespace GeoCape.Silo.Hosting;

/// <summary>Ends a silo that its cluster has given up on, with a message where Orleans would dump core.</summary>
internal sealed class EvictionHandler : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        var cause = (context ?? exception?.Message ?? "").ReplaceLineEndings(" ");
        Console.Error.WriteLine(
            "error: this silo is no longer in the cluster, and others have its work; "
            + $"start it again to rejoin ({cause})");
        Environment.Exit(1);
    }
}
