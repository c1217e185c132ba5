using Xunit;

namespace GeoCape.Testing;

/// <summary>Finds the outside programs that some tests need.</summary>
internal static class RequiredTool
{
    /// <summary>
    /// The full path of the first of these names on PATH. With none, the test skips, or fails when CI=true.
    /// </summary>
    public static string Find(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var found = names
            .SelectMany(name => folders.Select(folder => Path.Combine(folder, name)))
            .Select(path => OperatingSystem.IsWindows() ? path + ".exe" : path)
            .FirstOrDefault(File.Exists);
        if (found is null)
        {
            var reason = $"{names[0]} is not on PATH";
            Assert.False(Environment.GetEnvironmentVariable("CI") == "true", reason);
            Assert.Skip(reason);
        }

        return Path.GetFullPath(found);
    }
}
