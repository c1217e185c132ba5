using System.Runtime;

namespace GeoCape.Client.CommandLine;

/// <summary>
/// Starting the grains is mostly the runtime loading types, one after another. A command's first run records which, in
/// the user's cache folder, and later runs have a second core load them ahead. Without the cache it is only slower.
/// </summary>
/// <remarks>
/// The runtime rewrites a profile in place when it exits, where another process could read half of it. So it is only
/// ever given a private folder, which is gone by then.
/// </remarks>
internal sealed class StartupProfile
{
    /// <summary>
    /// Those that start grains or a client. Status has two ways to go, and starts a profile for the one it takes.
    /// </summary>
    private static readonly string[] Commands =
        ["solve", "plan", "submit", "watch", "stop", "resume", "results", "delete"];

    private static readonly string[] Assemblies =
        ["geocape.dll", "GeoCape.Silo.dll", "GeoCape.Grains.dll", "GeoCape.Solvers.dll", "GeoCape.Core.dll"];

    private readonly string kept;
    private readonly string privateFolder;
    private bool isRecording;

    private StartupProfile(string folder, string command)
    {
        // Each build and runtime has its own, since the runtime ignores another's.
        var build = 0L;
        foreach (var name in Assemblies)
        {
            build = Math.Max(build, File.GetLastWriteTimeUtc(Path.Combine(AppContext.BaseDirectory, name)).Ticks);
        }

        kept = Path.Combine(folder, $"{command}-{Environment.Version}-{build:x}.profile");
        privateFolder = Path.Combine(folder, Path.GetRandomFileName());
    }

    private string PrivateFile => Path.Combine(privateFolder, "profile");

    public static StartupProfile? Start(string[] args) =>
        args is [var command, ..] && Array.IndexOf(Commands, command) >= 0 ? Start(command) : null;

    public static StartupProfile? Start(string command)
    {
        if (CacheFolder() is not { } folder)
        {
            return null;
        }

        var profile = new StartupProfile(folder, command);
        Attempt(profile.PlayOrRecord);
        return profile;
    }

    /// <summary>Keeps a recording, if this run did the usual work: it got as far as loading this library.</summary>
    public void Keep(string library = "Orleans.Core")
    {
        if (isRecording && AppDomain.CurrentDomain.GetAssemblies().Any(one => one.GetName().Name == library))
        {
            Attempt(() =>
            {
                var folder = Directory.CreateDirectory(privateFolder).Parent!;
                ProfileOptimization.StartProfile(null);
                Attempt(() => File.Move(PrivateFile, kept, overwrite: true));
                Directory.Delete(privateFolder, recursive: true);
                folder.GetFiles("*.profile").Where(old => old.LastWriteTimeUtc < DateTime.UtcNow.AddDays(-30)).ToList()
                    .ForEach(old => old.Delete());
            });
        }
    }

    private static string? CacheFolder()
    {
        var home = Environment.GetFolderPath(
            OperatingSystem.IsWindows()
                ? Environment.SpecialFolder.LocalApplicationData
                : Environment.SpecialFolder.UserProfile);
        return Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } set && Path.IsPathRooted(set)
            ? Path.Combine(set, "geocape")
            : home.Length > 0 ? Path.Combine(home, OperatingSystem.IsWindows() ? "" : ".cache", "geocape") : null;
    }

    private static void Attempt(Action act)
    {
        try
        {
            act();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A cache that is full or read-only costs only time.
        }
    }

    private void PlayOrRecord()
    {
        ProfileOptimization.SetProfileRoot(privateFolder);
        if (isRecording = !File.Exists(kept))
        {
            ProfileOptimization.StartProfile(Path.GetFileName(PrivateFile));
            return;
        }

        Directory.CreateDirectory(privateFolder);
        try
        {
            File.Copy(kept, PrivateFile);
            ProfileOptimization.StartProfile(Path.GetFileName(PrivateFile));
        }
        finally
        {
            Directory.Delete(privateFolder, recursive: true);
        }
    }
}
