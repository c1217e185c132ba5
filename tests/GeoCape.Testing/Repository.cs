using System.Globalization;

namespace GeoCape.Testing;

/// <summary>Finds the checkout's own files from a running test.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>A benchmark set's folder, or with a name one instance file in it.</summary>
    public static string Benchmark(string set, string name = null) =>
        PathOf("benchmarks", "instances", set, name is null ? "" : name + ".json");

    /// <summary>The best known gain of a benchmark instance.</summary>
    public static double ReferenceGain(string name) =>
        File.ReadLines(PathOf("benchmarks", "instances", "reference.csv"))
        .Select(line => line.Split(','))
        .Where(cells => cells[0] == name)
        .Select(cells => double.Parse(cells[1], CultureInfo.InvariantCulture))
        .Single();

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "GeoCape.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
