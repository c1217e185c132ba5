namespace GeoCape.Client.CommandLine;

/// <summary>
/// One-line messages on standard error. They may quote users' text, so control characters are dropped.
/// </summary>
internal static class Errors
{
    public static void Report(string message) => Console.Error.WriteLine($"error: {OneLine(message)}");

    public static void Warn(string message) => Console.Error.WriteLine($"warning: {OneLine(message)}");

    private static string OneLine(string message) => string.Concat(message.Select(c => char.IsControl(c) ? ' ' : c));
}
