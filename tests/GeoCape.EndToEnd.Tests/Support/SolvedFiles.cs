using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Support;

/// <summary>Benchmark instances for a test to solve, and the checks that their result files must pass.</summary>
internal static class SolvedFiles
{
    /// <summary>Proved in a moment.</summary>
    public static string Easy { get; } = Repository.Benchmark("classic", "coedi-survey-01");

    /// <summary>Proved in seconds, by a native solver.</summary>
    public static string Hard { get; } = Repository.Benchmark("classic", "fr-targeted-09");

    /// <summary>Still open when any test ends.</summary>
    public static string Endless { get; } = Repository.Benchmark("large", "mixed-280-06");

    /// <summary>Reads an instance's result, which must pass the checker and agree with the reference.</summary>
    public static SolveResult Checked(this Workspace workspace, string instance, string folder = "results")
    {
        var path = FolderFiles.ResultFor(instance, workspace.PathOf(folder));
        var plan = CheckedPlan.Read(instance, path);
        Assert.Empty(plan.Check.Faults);
        Assert.True(plan.Result.Bound >= Reference(instance) - 1e-6, $"{path} bounds below a known schedule");
        return plan.Result;
    }

    public static SolveResult Proved(this Workspace workspace, string instance, string folder = "results")
    {
        var result = workspace.Checked(instance, folder);
        Assert.Equal(StopReason.Optimal, result.StopReason);
        Assert.Equal(Reference(instance), result.Gain, 1e-6);
        return result;
    }

    private static double Reference(string instance) =>
        Repository.ReferenceGain(Path.GetFileNameWithoutExtension(instance));
}
