namespace GeoCape.EndToEnd.Tests.Support;

/// <summary>A temporary folder in which to run the built <c>geocape</c>. Disposing ends what it started.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly List<ChildProcess> started = [];

    /// <summary>The one built with the tests, unless CI names a precompiled one, which starts sooner.</summary>
    public static string Executable { get; } = System.Environment.GetEnvironmentVariable("GEOCAPE_TEST_PROGRAM")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "geocape.exe" : "geocape");

    public string Folder { get; } = Directory.CreateTempSubdirectory("geocape-test-").FullName;

    /// <summary>Variables for the processes started from now on.</summary>
    public Dictionary<string, string> Environment { get; } = new()
    {
        ["GEOCAPE_CLUSTER"] = null,
        ["GEOCAPE_TOKEN"] = null,
        ["COLUMNS"] = null,

        // No folder can be made inside a file, so the tests leave no start-up profile and spend no core on one.
        ["XDG_CACHE_HOME"] = Executable,

        // This makes compiling at run time cheaper.
        ["DOTNET_EnableWriteXorExecute"] = "0",
    };

    public string PathOf(params string[] parts) => Path.Combine([Folder, .. parts]);

    /// <returns>The file's full path.</returns>
    public string Write(string name, string text)
    {
        var path = PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllText(path, text);
        return path;
    }

    public string Read(params string[] parts) => File.ReadAllText(PathOf(parts));

    /// <summary>Runs <c>geocape</c> to its end.</summary>
    public Task<Finished> RunAsync(params string[] arguments) => Start(arguments).WaitAsync();

    public ChildProcess Start(params string[] arguments) => StartProgram(Executable, arguments);

    public ChildProcess StartProgram(string program, params string[] arguments)
    {
        var process = new ChildProcess(program, arguments, Folder, Environment);
        lock (started)
        {
            started.Add(process);
        }

        return process;
    }

    public void Dispose()
    {
        started.ForEach(process => process.Dispose());
        Directory.Delete(Folder, recursive: true);
    }
}
