using GeoCape.Core;

namespace GeoCape.Silo.Storage;

/// <summary>A folder of state that one process has to itself. The system frees it however that process ends.</summary>
internal sealed class StateFolder : IDisposable
{
    private const int WouldBlockOnLinux = 11;
    private const int WouldBlockOnMac = 35;
    private const int SharingViolationOnWindows = unchecked((int)0x80070020);

    private readonly FileStream claim;

    /// <exception cref="BadInputException">Another process has the folder, or it cannot be made.</exception>
    public StateFolder(string path)
    {
        Database = Path.Combine(path, "state.db");
        try
        {
            Directory.CreateDirectory(path);
            claim = new FileStream(Path.Combine(path, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException taken)
            when (taken.HResult is WouldBlockOnLinux or WouldBlockOnMac or SharingViolationOnWindows)
        {
            throw new BadInputException(
                $"the state in {path} is in use by another geocape process; wait for it, or use another folder", taken);
        }
        catch (Exception failure)
            when (failure is DirectoryNotFoundException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = failure is UnauthorizedAccessException ? "permission is denied" : "it cannot be made a folder";
            throw new BadInputException($"cannot keep state in '{path}': {cause}", failure);
        }
    }

    public string Database { get; }

    public void Dispose() => claim.Dispose();
}
