namespace GeoCape.Core;

/// <summary>Builds the one-line messages of bad input.</summary>
internal static class Refusal
{
    public static BadInputException Of(string source, string cause) => new(TerminalText.Safe($"{source}: {cause}"));

    public static BadInputException AtLine(string source, long line, string cause) =>
        Of(source, $"line {line}: {cause}");

    /// <summary>"; did you mean 'x'?" for the nearest known name, or nothing where there is none.</summary>
    public static string Suggest(string name, IEnumerable<string> known) =>
        known.MinBy(candidate => Distance(Fold(name), Fold(candidate))) is { } nearest
            ? $"; did you mean {TerminalText.Quote(nearest)}?"
            : "";

    /// <summary>Whether two names differ by no more than a slip of the hand.</summary>
    public static bool IsNear(string name, string known) => Distance(Fold(name), Fold(known)) <= known.Length / 4;

    /// <summary>Only the start of a name is compared, so that huge names cannot make a refusal slow.</summary>
    private static string Fold(string name) => name[..Math.Min(name.Length, 48)].ToUpperInvariant();

    private static int Distance(string first, string second)
    {
        var row = Enumerable.Range(0, second.Length + 1).ToArray();
        foreach (var letter in first)
        {
            var diagonal = row[0]++;
            for (var column = 1; column < row.Length; column++)
            {
                var replaced = diagonal + (letter == second[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}
