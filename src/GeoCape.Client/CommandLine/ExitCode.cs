namespace GeoCape.Client.CommandLine;

internal static class ExitCode
{
    /// <summary>Done, also when a time limit was reached.</summary>
    public const int Done = 0;

    /// <summary>A failed check, or a failure at run time.</summary>
    public const int Failed = 1;

    /// <summary>Bad input or usage.</summary>
    public const int BadInput = 2;

    /// <summary>All is written, but a required request is not met.</summary>
    public const int RequestUnmet = 3;

    public const int Interrupted = 130;
}
