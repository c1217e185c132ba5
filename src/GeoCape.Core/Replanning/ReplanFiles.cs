using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;

namespace GeoCape.Core.Replanning;

/// <summary>Where a replan's two files go: the derived instance lies beside the result, under the same stem.</summary>
internal static class ReplanFiles
{
    /// <exception cref="BadInputException">The file is no result.</exception>
    public static FollowedPlan ReadPrevious(string path)
    {
        var claims = ResultFile.ReadClaims(path);
        return new FollowedPlan(claims.Result, InstanceOf(path, claims.Result)) { Source = path, Times = claims.Times };
    }

    /// <summary>
    /// The instance that a result was solved for, known by its hash: under the same stem, beside the result as a replan
    /// leaves it or one folder up as <c>solve</c> does. Null where it is in neither place.
    /// </summary>
    public static Instance? InstanceOf(string resultPath, SolveResult result)
    {
        if (!resultPath.EndsWith(ResultFile.Suffix, StringComparison.OrdinalIgnoreCase) || result.Provenance is null)
        {
            return null;
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(resultPath))!;
        return ((string[])[".", ".."])
            .Select(place => TryRead(Path.Combine(folder, place, FolderFiles.StemOf(resultPath) + ".json")))
            .FirstOrDefault(found => found is not null && InstanceFile.Hash(found) == result.Provenance.InstanceHash);
    }

    /// <summary>
    /// The forecast's own stem, unless that would replace an input or anything but another replan. A name with the slot
    /// in it is not taken from a plan that this one follows either.
    /// </summary>
    public static (string Instance, string Result) Choose(
        string folder, string forecastPath, string previousPath, int now)
    {
        var stem = Path.Combine(folder, Path.GetFileNameWithoutExtension(forecastPath));
        string[] inputs = [Path.GetFullPath(forecastPath), Path.GetFullPath(previousPath)];
        var followed = new Lineage().Ancestors(previousPath);
        return Enumerable.Range(2, int.MaxValue - 2).Select(attempt => $"{stem}-replan-{now}-{attempt}")
            .Prepend($"{stem}-replan-{now}")
            .Where(name => !followed.Contains(Path.GetFullPath(name + ResultFile.Suffix)))
            .Prepend(stem)
            .Select(name => (Instance: name + ".json", Result: name + ResultFile.Suffix))
            .First(paths => !inputs.Contains(Path.GetFullPath(paths.Instance))
                && !inputs.Contains(Path.GetFullPath(paths.Result))
                && (File.Exists(paths.Instance)
                    ? TryRead(paths.Instance) is { } there && Derivation.IsDerived(there)
                    : !File.Exists(paths.Result)));
    }

    private static Instance? TryRead(string path)
    {
        try
        {
            return File.Exists(path) ? InstanceFile.Read(path) : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
