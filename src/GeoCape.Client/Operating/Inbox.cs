using System.Diagnostics;
using GeoCape.Readers;

namespace GeoCape.Client.Operating;

/// <summary>A file of the inbox as it was when it was found whole.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Name">Its path within the inbox.</param>
/// <param name="Length">In bytes.</param>
/// <param name="Stamp">Its length and time, which change when it does.</param>
internal sealed record Arrival(string Path, string Name, long Length, string Stamp)
{
    public bool IsUnchanged => new FileInfo(Path) is { Exists: true } file && StampOf(file) == Stamp;

    public static string StampOf(FileInfo file) => $"{file.Length}@{file.LastWriteTimeUtc.Ticks}";
}

/// <summary>Finds the files that have arrived whole. It never writes to the folders that it watches.</summary>
internal sealed class Inbox(string folder, string[] others)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(300);

    /// <summary>For a file that is empty or ends within a line, which may be all of it or may not.</summary>
    private static readonly TimeSpan LongQuiet = TimeSpan.FromSeconds(3);

    private static readonly string[] Unfinished =
        [".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".download", "~"];

    /// <summary>When each file was first found as it is now, since its own time may come from another clock.</summary>
    private Dictionary<Arrival, long> found = [];

    /// <summary>The names of all files at the last look.</summary>
    public HashSet<string> Names { get; private set; } = [];

    /// <summary>Whether the last look found a file that is still being written.</summary>
    public bool IsReceiving { get; private set; }

    /// <param name="isKnown">Whether a file has been dealt with as it is now.</param>
    /// <returns>The oldest first.</returns>
    public List<Arrival> Look(Func<Arrival, bool> isKnown)
    {
        var files = (
            from path in ForecastFiles.FilesIn([.. others, folder])
            where !Array.Exists(Unfinished, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            let link = new FileInfo(path)
            let file = link.LinkTarget is null ? link : link.ResolveLinkTarget(returnFinalTarget: true) as FileInfo
            where file.Exists
            orderby file.LastWriteTimeUtc
            let name = Path.GetRelativePath(folder, path)
            select (File: file, Arrival: new Arrival(path, name, file.Length, Arrival.StampOf(file)))).ToList();
        Names = [.. files.Select(one => one.Arrival.Name)];
        files.RemoveAll(one => isKnown(one.Arrival));
        found = files.ToDictionary(
            one => one.Arrival, one => found.GetValueOrDefault(one.Arrival, Stopwatch.GetTimestamp()));
        var whole = files.FindAll(one => HasRested(one.File, found[one.Arrival]));
        var open = whole.Count > 0 ? OpenFiles.ForWriting([.. whole.Select(one => one.File)]) : [];
        whole.RemoveAll(one => open.Contains(one.File));
        IsReceiving = whole.Count < files.Count;
        return whole.ConvertAll(one => one.Arrival);
    }

    private static bool HasRested(FileInfo file, long since)
    {
        var rest = TimeSpan.FromTicks(
            Math.Max(Stopwatch.GetElapsedTime(since).Ticks, (DateTime.UtcNow - file.LastWriteTimeUtc).Ticks));
        return rest >= LongQuiet || (rest >= Quiet && file.Length > 0 && !EndsWithinLine(file));
    }

    private static bool EndsWithinLine(FileInfo file)
    {
        if (file.Extension.ToLowerInvariant() is not (".csv" or ".tsv" or ".txt"))
        {
            return false;
        }

        try
        {
            using var handle = File.OpenHandle(file.FullName, share: FileShare.ReadWrite);
            Span<byte> last = [0];
            return RandomAccess.Read(handle, last, file.Length - 1) == 0 || last[0] is not ((byte)'\n' or (byte)'\r');
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Reading it will say why.
            return true;
        }
    }
}
