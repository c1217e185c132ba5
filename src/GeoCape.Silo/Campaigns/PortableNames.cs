namespace GeoCape.Silo.Campaigns;

/// <summary>File stems that unpack on any system, and that no shell, page or spreadsheet acts on.</summary>
internal sealed class PortableNames
{
    private const int MostBytes = 200;

    private static readonly HashSet<string> WindowsDevices = new(
        ["con", "prn", "aux", "nul", .. Enumerable.Range(0, 10).SelectMany(n => (string[])[$"com{n}", $"lpt{n}"])],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>With the last number that each stem was given. Many file systems ignore case.</summary>
    private readonly Dictionary<string, int> taken = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The name itself where that is plain and not yet taken.</summary>
    public string Take(string name)
    {
        var bytes = 0;
        var stem = string.Concat(name
            .Select((letter, at) =>
                char.IsLetterOrDigit(letter) || (at > 0 && letter is '.' or '-' or ' ') ? letter : '_')
            .TakeWhile(letter => (bytes += char.IsAscii(letter) ? 1 : 3) <= MostBytes));
        stem = stem.Length == 0 || WindowsDevices.Contains(stem.Split('.')[0].TrimEnd()) ? $"_{stem}" : stem;
        var free = stem;
        while (!taken.TryAdd(free, 1))
        {
            free = $"{stem}~{++taken[stem]}";
        }

        return free;
    }
}
