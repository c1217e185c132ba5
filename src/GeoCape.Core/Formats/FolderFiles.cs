namespace GeoCape.Core.Formats;

/// <summary>Matches instances and results in folders by the stems of their names.</summary>
internal static class FolderFiles
{
    public static string ResultFor(string instancePath, string folder) =>
        Path.Combine(folder, Path.GetFileNameWithoutExtension(instancePath) + ResultFile.Suffix);

    /// <summary>The result files of a folder, by name.</summary>
    public static List<string> Results(string folder) => FilesIn(folder, "results", IsResult);

    /// <summary>The instance files of a folder, by name.</summary>
    public static List<string> Instances(string folder) => FilesIn(folder, "instances", path =>
        !IsResult(path) && !IsSummary(path)
        && (InstanceFile.IsOpl(path) || path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)));

    public static string StemOf(string resultPath) => Path.GetFileName(resultPath)[..^ResultFile.Suffix.Length];

    private static bool IsResult(string path) => path.EndsWith(ResultFile.Suffix, StringComparison.OrdinalIgnoreCase);

    /// <summary>A simulation writes its totals beside the instances of its days.</summary>
    private static bool IsSummary(string path)
    {
        if (Path.GetFileName(path) != "summary.json")
        {
            return false;
        }

        using var file = File.OpenRead(path);
        var start = new byte[100];
        var length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.AsSpan(0, length).IndexOf("\"geocape-simulation/"u8) >= 0;
    }

    private static List<string> FilesIn(string folder, string what, Func<string, bool> isWanted) =>
        Directory.EnumerateFiles(folder)
            .Where(path => isWanted(path) && !Path.GetFileName(path).StartsWith('.'))
            .Order(StringComparer.Ordinal)
            .ToList() is [_, ..] files
            ? files
            : throw Refusal.Of(folder, $"the folder holds no {what}");
}
