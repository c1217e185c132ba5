namespace GeoCape.Client.Operating;

/// <summary>Tells a download that has stalled from one that is over, as far as the system shows it.</summary>
internal static class OpenFiles
{
    private static readonly EnumerationOptions Visible = new() { IgnoreInaccessible = true, AttributesToSkip = 0 };

    /// <summary>Those that a process still writes. Linux shows the same user's processes, and macOS none.</summary>
    public static HashSet<FileInfo> ForWriting(FileInfo[] files)
    {
        if (!OperatingSystem.IsLinux())
        {
            return [.. files.Where(IsLocked)];
        }

        var byName = files.ToLookup(file => file.Name);
        return
        [
            .. from process in Directory.EnumerateDirectories("/proc")
               where char.IsAsciiDigit(Path.GetFileName(process)[0])
               from target in WrittenBy(process, byName.Contains)
               from file in byName[Path.GetFileName(target)]

               // The paths may differ by a link to a folder.
               where new FileInfo(target) is { Exists: true } open && Arrival.StampOf(open) == Arrival.StampOf(file)
               select file,
        ];
    }

    private static List<string> WrittenBy(string process, Func<string, bool> isWanted)
    {
        try
        {
            return
            [
                .. new DirectoryInfo(Path.Combine(process, "fd")).EnumerateFileSystemInfos("*", Visible)
                    .Where(link => isWanted(Path.GetFileName(link.LinkTarget ?? "")))
                    .Where(link => IsWritable(process, link.Name))
                    .Select(link => link.LinkTarget!),
            ];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The process has ended, or is another user's.
            return [];
        }
    }

    /// <summary>The last octal digit of the flags is the mode of access.</summary>
    private static bool IsWritable(string process, string descriptor) =>
        File.ReadLines(Path.Combine(process, "fdinfo", descriptor))
            .Any(line => line.StartsWith("flags:", StringComparison.Ordinal) && line[^1] is '1' or '2');

    private static bool IsLocked(FileInfo file)
    {
        try
        {
            file.Open(FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure is IOException;
        }
    }
}
