using System.Text.RegularExpressions;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;

namespace GeoCape.Core.Replanning;

/// <summary>Which of a day's results follows which. File times say nothing of that: copying sets them.</summary>
internal sealed partial class Lineage
{
    private readonly Dictionary<string, Provenance?> read = [];

    /// <summary>What a result that is to lie in a folder records of the one that it follows.</summary>
    public static ParentPlan ParentFor(string folder, string previousPath, SolveResult previous, int now) => new(
        Path.GetRelativePath(folder, previousPath).Replace(Path.DirectorySeparatorChar, '/'),
        previous.Provenance?.InstanceHash,
        now);

    /// <summary>
    /// The day's result in a folder that was planned furthest into the day, of those whose earlier plans still stand.
    /// </summary>
    /// <exception cref="BadInputException">There is none, or two have an equal claim.</exception>
    public static string Latest(string folder, string day, Action<string> warn)
    {
        var lineage = new Lineage();
        var ofDay = FolderFiles.Results(folder).FindAll(path => Suffix().Replace(FolderFiles.StemOf(path), "") == day);
        var standing = ofDay.FindAll(lineage.Stands);
        var followed = standing.SelectMany(lineage.Ancestors).ToHashSet();
        var ends = standing.Where(path => !followed.Contains(Path.GetFullPath(path)))
            .OrderByDescending(lineage.PlaceInDay).ToList();
        if (ends is not [var latest, .. var others])
        {
            throw Refusal.Of(folder, ofDay.Count == 0
                ? $"the folder holds no result for {day}"
                : $"each result for {day} follows a plan that has been replaced since; name one with --previous");
        }

        // Results of earlier versions name no parent, so they are taken to follow each other.
        if (lineage.ParentOf(latest) is not null
            && others.Find(path => lineage.ParentOf(path) is not null) is { } rival)
        {
            warn(lineage.PlaceInDay(rival) != lineage.PlaceInDay(latest)
                ? $"{latest} does not follow from {rival}, which is passed over"
                : throw Refusal.Of(
                    folder,
                    $"{Path.GetFileName(latest)} and {Path.GetFileName(rival)} were planned at the same slot, and "
                        + "neither follows the other; name one with --previous"));
        }

        return latest;
    }

    /// <summary>The full paths of the results that one follows, the nearest first, as far as they are found.</summary>
    public List<string> Ancestors(string path)
    {
        var found = new List<string>();
        while (ParentOf(path) is { } parent)
        {
            path = Path.GetFullPath(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, parent.Result));
            if (!File.Exists(path) || found.Contains(path))
            {
                break;
            }

            found.Add(path);
        }

        return found;
    }

    [GeneratedRegex("-replan-(?<now>[0-9]+)(-(?<attempt>[0-9]+))?$")]
    private static partial Regex Suffix();

    /// <summary>Whether no plan that it follows has been replaced by one of another instance.</summary>
    private bool Stands(string path) => Ancestors(path) is var ancestors && ancestors.Prepend(path).Zip(ancestors)
        .All(step => ParentOf(step.First)!.InstanceHash == ProvenanceOf(step.Second)?.InstanceHash);

    private (int Now, int Attempt) PlaceInDay(string path)
    {
        var parts = Suffix().Match(FolderFiles.StemOf(path)).Groups;
        return ParentOf(path) is { } parent ? (parent.Now, int.MaxValue)
            : int.TryParse(parts["now"].ValueSpan, out var now)
                ? (now, int.TryParse(parts["attempt"].ValueSpan, out var attempt) ? attempt : 1)
            : (-1, 0);
    }

    private ParentPlan? ParentOf(string path) =>
        ProvenanceOf(path)?.Parent is { } parent && !parent.Result.Contains('\0') ? parent : null;

    /// <summary>Null too for a broken file, which is refused only if it turns out to be the latest.</summary>
    private Provenance? ProvenanceOf(string path)
    {
        path = Path.GetFullPath(path);
        if (!read.TryGetValue(path, out var provenance))
        {
            try
            {
                provenance = ResultFile.Read(path).Provenance;
            }
            catch (BadInputException)
            {
                provenance = null;
            }

            read[path] = provenance;
        }

        return provenance;
    }
}
