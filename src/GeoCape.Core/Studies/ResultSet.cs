using System.Globalization;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Studies;

/// <summary>What one result adds to a comparison.</summary>
/// <param name="Share">Its gain and its bound.</param>
/// <param name="Month">Such as 2025-07; null with no date.</param>
/// <param name="Scenes">Each scene's part of it. Their gains are known only with the instance.</param>
/// <param name="IsChecked">Whether its instance was at hand.</param>
internal sealed record DayResult(Share Share, string? Month, Dictionary<string, Share> Scenes, bool IsChecked);

/// <summary>The results of one folder, by the stems of their names.</summary>
internal sealed record ResultSet(string Name, Dictionary<string, DayResult> Days)
{
    /// <param name="folders">Of results, or of a folder named "results".</param>
    /// <param name="instanceFolders">Where else the instances may be.</param>
    /// <param name="warn">Told of results whose instances are not found.</param>
    /// <exception cref="BadInputException">A folder holds no results, or one fails its check.</exception>
    public static List<ResultSet> ReadAll(string[] folders, string[] instanceFolders, Action<string> warn)
    {
        if (folders.Concat(instanceFolders).FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw Refusal.Of(missing, "no such folder");
        }

        return [.. folders.Zip(NamesOf(folders), (folder, name) => Read(folder, name, instanceFolders, warn))];
    }

    /// <summary>The parts of the folders' paths in which they differ.</summary>
    private static IEnumerable<string> NamesOf(string[] folders)
    {
        var parts = Array.ConvertAll(folders, folder => Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))
            .Split(Path.DirectorySeparatorChar).AsEnumerable());
        while (parts.All(path => path.Count() > 1 && path.First() == parts[0].First()))
        {
            parts = Array.ConvertAll(parts, path => path.Skip(1).ToList().AsEnumerable());
        }

        while (parts.All(path => path.Count() > 1 && path.Last() == parts[0].Last()))
        {
            parts = Array.ConvertAll(parts, path => path.SkipLast(1).ToList().AsEnumerable());
        }

        return parts.Select(path => string.Join('/', path));
    }

    private static ResultSet Read(string folder, string name, string[] instanceFolders, Action<string> warn)
    {
        var inner = Path.Combine(folder, "results");
        folder = Directory.Exists(inner) && !Directory.EnumerateFiles(folder, $"*{ResultFile.Suffix}").Any()
            ? inner
            : folder;
        string[] places =
        [
            .. instanceFolders, folder, Path.Combine(folder, ".."), Path.Combine(folder, "instances"),
            Path.Combine(folder, "..", "instances"),
        ];
        var days = FolderFiles.Results(folder).ToDictionary(FolderFiles.StemOf, path => Read(path, places));
        if (days.Count(day => !day.Value.IsChecked) is > 0 and var alone)
        {
            warn($"{folder}: with no instance at hand for {Wording.Count(alone, "result")}, they are not checked "
                + "and the scenes' gains are unknown; --instances names the folder");
        }

        return new ResultSet(name, days);
    }

    private static DayResult Read(string path, string[] places)
    {
        var (stem, claims) = (FolderFiles.StemOf(path), ResultFile.ReadClaims(path));
        var result = claims.Result;
        var instance = places
            .SelectMany(place => (string[])[Path.Combine(place, $"{stem}.json"), Path.Combine(place, $"{stem}.dat")])
            .Where(File.Exists).Select(Readable)
            .FirstOrDefault(found => found is not null
                && (result.Provenance is null || InstanceFile.Hash(found) == result.Provenance.InstanceHash));
        var scenes = result.Observations.CountBy(seen => seen.Scene)
            .ToDictionary(scene => scene.Key, scene => new Share(null, null, scene.Value));
        if (instance is not null)
        {
            var plan = CheckedPlan.Of(instance, claims, path);
            var schedules = plan.Check.Faults is [var fault, ..]
                ? throw Refusal.Of(path, $"it fails the check: {fault}")
                : plan.Schedule.ToLookup(seen => seen.Scene);
            scenes = instance.Scenes.Index().ToDictionary(
                scene => scene.Item.Id,
                scene => new Share(
                    ScheduleRules.Gain(plan.Problem, schedules[scene.Index]), null, schedules[scene.Index].Count()));
        }

        // The name comes first, as a day that starts late in a month has its observations in the next.
        var date = DateTime.TryParseExact(
            stem[..Math.Min(10, stem.Length)], "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var named)
            ? named
            : (instance?.Start ?? (claims.Times is [var first, ..] ? first.Time : null))?.UtcDateTime;
        var share = new Share(
            result.Gain, Math.Max(result.Gain, result.Bound), result.Observations.Count, 1, result.IsOptimal ? 1 : 0);
        return new DayResult(
            share, date?.ToString("yyyy-MM", CultureInfo.InvariantCulture), scenes, instance is not null);
    }

    /// <summary>Null for a file that only shares the name.</summary>
    private static Instance? Readable(string path)
    {
        try
        {
            return InstanceFile.Read(path);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
