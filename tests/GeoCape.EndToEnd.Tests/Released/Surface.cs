using System.Text.Json.Nodes;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Released;

/// <summary>
/// The names that each release offered, a folder for each. They never change. To add a release's, run these tests on
/// its program with GEOCAPE_RELEASE set to its version.
/// </summary>
internal static class Surface
{
    private static readonly string Folder = Repository.PathOf("tests", "GeoCape.EndToEnd.Tests", "Released");

    /// <summary>Fails when a name of some release is no longer offered. New names are welcome.</summary>
    public static void AssertKept(string list, IEnumerable<string> offered)
    {
        var names = new SortedSet<string>(offered, StringComparer.Ordinal);
        if (Environment.GetEnvironmentVariable("GEOCAPE_RELEASE") is { Length: > 0 } version)
        {
            File.WriteAllLines(Path.Combine(Directory.CreateDirectory($"{Folder}/{version}").FullName, list), names);
        }

        var released = Directory.GetFiles(Folder, list, SearchOption.AllDirectories).SelectMany(File.ReadLines);
        Assert.NotEmpty(released);
        Assert.False(released.Except(names).Any(), $"no longer offered:\n{string.Join('\n', released.Except(names))}");
    }

    /// <summary>The path of every field, such as <c>result.observations[].slot</c>.</summary>
    public static IEnumerable<string> Fields(string path, JsonNode json) => json switch
    {
        JsonObject members =>
            members.SelectMany(member => Fields($"{path}.{member.Key}", member.Value).Append($"{path}.{member.Key}")),
        JsonArray items => items.SelectMany(item => Fields($"{path}[]", item)),
        _ => [],
    };
}
