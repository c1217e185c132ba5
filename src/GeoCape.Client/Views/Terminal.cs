namespace GeoCape.Client.Views;

internal static class Terminal
{
    /// <summary>Whether a terminal here would understand colours and cursor movements.</summary>
    public static bool IsCapable =>
        OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("TERM") is not (null or "" or "dumb");

    public static bool HasColour =>
        !Console.IsOutputRedirected && IsCapable && Environment.GetEnvironmentVariable("NO_COLOR") is null;

    /// <summary>The columns of standard output; null in a pipe, unless COLUMNS sets them.</summary>
    public static int? Width =>
        int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out var columns) && columns > 0 ? columns
        : !Console.IsOutputRedirected && Console.WindowWidth is > 0 and var width ? width
        : null;

    /// <summary>Breaks text at spaces. A word that is too long for any line stays whole.</summary>
    public static IEnumerable<string> Wrap(string text, int? room)
    {
        while (room > 0 && text.Length > room && text.IndexOf(' ', StringComparison.Ordinal) is >= 0 and var first)
        {
            var cut = Math.Max(first, text.LastIndexOf(' ', room.Value));
            yield return text[..cut];
            text = text[(cut + 1)..];
        }

        yield return text;
    }
}
