using System.Globalization;

namespace GeoCape.Client.Bench;

/// <summary>The peak resident memory of a process and its descendants, from Linux's /proc.</summary>
/// <remarks>
/// A sample adds up the living processes' own high-water marks, so it misses no spike between two samples. It errs on
/// the high side: peaks need not coincide, and shared pages count once for each process.
/// </remarks>
internal sealed class TreeMemory(int root)
{
    private Dictionary<int, long> parents = [];

    /// <summary>Null on other systems.</summary>
    public long? PeakBytes { get; private set; }

    public void Sample()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        // Only new processes are read, so that sampling takes next to nothing from the solvers.
        parents = Directory.EnumerateDirectories("/proc")
            .Select(folder => int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id) ? id : 0)
            .Where(id => id > 0)
            .Distinct()
            .ToDictionary(id => id, id => parents.TryGetValue(id, out var parent) ? parent : Field(id, "PPid:"));
        var children = parents.ToLookup(entry => entry.Value, entry => entry.Key);
        if (KibibytesUnder(root) * 1024 is var bytes && bytes > (PeakBytes ?? 0))
        {
            PeakBytes = bytes;
        }

        long KibibytesUnder(int id) => Field(id, "VmHWM:") + children[id].Sum(KibibytesUnder);
    }

    /// <returns>0 for a process that has just ended.</returns>
    private static long Field(int id, string name)
    {
        try
        {
            var line = File.ReadLines($"/proc/{id}/status")
                .FirstOrDefault(line => line.StartsWith(name, StringComparison.Ordinal));
            return line is null ? 0 : long.Parse(line.AsSpan(name.Length).TrimEnd("kB"), CultureInfo.InvariantCulture);
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            return 0;
        }
    }
}
