using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;

namespace GeoCape.Core.Replanning;

/// <summary>Where a replan's two files go: the derived instance lies beside the result, under the same stem.</summary>
internal static class ReplanFiles
{
    /// <summary>The derived instance of which this is the result; null when it is not a replan's.</summary>
    public static Instance? DerivedBeside(string resultPath, SolveResult result) =>
        resultPath.EndsWith(ResultFile.Suffix, StringComparison.OrdinalIgnoreCase)
        && ReadDerived(resultPath[..^ResultFile.Suffix.Length] + ".json") is { } derived
        && InstanceFile.Hash(derived) == result.Provenance?.InstanceHash
            ? derived
            : null;

    /// <summary>The forecast's own stem, unless that would replace an input or anything but another replan.</summary>
    public static (string Instance, string Result) Choose(
        string folder, string forecastPath, string previousPath, int now)
    {
        var stem = Path.Combine(folder, Path.GetFileNameWithoutExtension(forecastPath));
        string[] inputs = [Path.GetFullPath(forecastPath), Path.GetFullPath(previousPath)];
        return Enumerable.Range(2, int.MaxValue - 2).Select(attempt => $"{stem}-replan-{now}-{attempt}")
            .Prepend($"{stem}-replan-{now}")
            .Prepend(stem)
            .Select(name => (Instance: name + ".json", Result: name + ResultFile.Suffix))
            .First(paths => !inputs.Contains(Path.GetFullPath(paths.Instance))
                && !inputs.Contains(Path.GetFullPath(paths.Result))
                && (File.Exists(paths.Instance)
                    ? ReadDerived(paths.Instance) is not null
                    : !File.Exists(paths.Result)));
    }

    private static Instance? ReadDerived(string path)
    {
        try
        {
            return File.Exists(path) && InstanceFile.Read(path) is var instance && Derivation.IsDerived(instance)
                ? instance
                : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
