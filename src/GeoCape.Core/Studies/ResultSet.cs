using System.Globalization;
using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Operating;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Studies;

/// <summary>What one result adds to a comparison.</summary>
/// <param name="Share">Its gain and its bound.</param>
/// <param name="Month">Such as 2025-07; null with no date.</param>
/// <param name="Scenes">Each scene's part of it. Their gains are known only with the instance.</param>
/// <param name="IsChecked">Whether its instance was at hand.</param>
internal sealed record DayResult(Share Share, string? Month, Dictionary<string, Share> Scenes, bool IsChecked)
{
    public DateOnly? Date { get; init; }

    /// <summary>By scene; empty without the instance.</summary>
    public Dictionary<string, (Goal Goal, GoalDay Day)> Goals { get; init; } = [];

    /// <summary>A mission's other figures, by name: its requests, its budgets and its instruments.</summary>
    public Dictionary<string, double> Tallies { get; init; } = [];
}

/// <summary>The results of one folder, by the stems of their names.</summary>
internal sealed record ResultSet(string Name, Dictionary<string, DayResult> Days)
{
    /// <summary>Null unless a simulation wrote the folder.</summary>
    public Summary? Simulation { get; init; }

    /// <param name="folders">Of results, or of a folder named "results".</param>
    /// <param name="instanceFolders">Where else the instances may be.</param>
    /// <param name="warn">Told of results whose instances are not found.</param>
    /// <param name="choose">Makes a scene's goal from the one that a simulation gave it, if any.</param>
    /// <exception cref="BadInputException">A folder holds no results, or one fails its check.</exception>
    public static List<ResultSet> ReadAll(
        string[] folders, string[] instanceFolders, Action<string> warn, Func<Goal?, Goal> choose)
    {
        if (folders.Concat(instanceFolders).FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw Refusal.Of(missing, "no such folder");
        }

        // All sets are held to the same goals, so that one which pursued none can be the baseline.
        var pursued = folders.Select(Summary.In).SelectMany(summary => summary?.Goals.ToList() ?? [])
            .DistinctBy(goal => goal.Key).ToDictionary();
        return
        [
            .. folders.Zip(NamesOf(folders), (folder, name) =>
                Read(folder, name, instanceFolders, warn, scene => choose(pursued.GetValueOrDefault(scene)))),
        ];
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

    private static ResultSet Read(
        string folder, string name, string[] instanceFolders, Action<string> warn, Func<string, Goal> goalOf)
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
        var summary = Summary.In(folder);
        var days = FolderFiles.Results(folder)
            .ToDictionary(FolderFiles.StemOf, path => Read(path, places, goalOf, summary is not null));
        if (days.Count(day => !day.Value.IsChecked) is > 0 and var alone)
        {
            warn($"{folder}: with no instance at hand for {Wording.Count(alone, "result")}, they are not checked "
                + "and the scenes' gains are unknown; --instances names the folder");
        }

        return new ResultSet(name, days) { Simulation = summary };
    }

    private static DayResult Read(string path, string[] places, Func<string, Goal> goalOf, bool isFlown)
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
        var (goals, tallies) = (new Dictionary<string, (Goal, GoalDay)>(), new Dictionary<string, double>());
        if (instance is not null)
        {
            var plan = CheckedPlan.Of(instance, claims, path);
            var schedules = plan.Check.Faults is [var fault, ..]
                ? throw Refusal.Of(path, $"it fails the check: {fault}")
                : plan.Schedule.ToLookup(seen => seen.Scene);
            scenes.Clear();
            foreach (var (index, scene) in plan.Problem.Scenes.Index())
            {
                var (chain, goal) = (schedules[index], goalOf(scene.Id));
                scenes[scene.Id] = new Share(Earning.Total(scene, chain), null, chain.Count());
                goals[scene.Id] = (goal, new GoalDay(goal.IsMet(scene, chain), goal.IsAllowed(scene)));
            }

            tallies = TalliesOf(plan.Problem, plan.Schedule);
        }

        // The name comes first, as a day that starts late in a month has its observations in the next.
        var date = DateTime.TryParseExact(
            stem[..Math.Min(10, stem.Length)], "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var named)
            ? named
            : (instance?.Start ?? (claims.Times is [var first, ..] ? first.Time : null))?.UtcDateTime;
        var share = new Share(
            result.Gain, Math.Max(result.Gain, result.Bound), result.Observations.Count, 1, result.IsOptimal ? 1 : 0);
        return new DayResult(
            share with { IsFlown = isFlown },
            date?.ToString("yyyy-MM", CultureInfo.InvariantCulture),
            scenes,
            instance is not null)
        {
            Date = date is { } day ? DateOnly.FromDateTime(day) : null,
            Goals = goals,
            Tallies = tallies,
        };
    }

    /// <summary>What a mission's day has besides its gain. A plain day has none of these.</summary>
    private static Dictionary<string, double> TalliesOf(Problem problem, Placement[] schedule)
    {
        var tallies = new Dictionary<string, double>();
        foreach (var (index, instrument) in problem.Instance.Instruments.Index())
        {
            tallies[$"observations by {instrument.Id}"] = schedule.Count(seen => problem.InstrumentOf(seen) == index);
        }

        foreach (var budget in problem.Budgets.DistinctBy(budget => budget.Resource))
        {
            tallies[$"use of {budget.Resource}"] = schedule.Sum(seen => (double)budget.Amounts[seen.Scene][seen.Mode]);
        }

        if (problem.Requests.Length > 0)
        {
            var missed = problem.Requests.Zip(ScheduleRules.Missing(problem, schedule)).Where(one => one.Second > 0);
            tallies["requests met"] = problem.Requests.Length - missed.Count();
            tallies["requests missed"] = missed.Count();
            tallies["required requests missed"] = missed.Count(one => one.First.IsRequired);
        }

        if (problem.Losses.Length > 0)
        {
            tallies["gain lost to penalties and changes"] = ScheduleRules.Loss(problem, schedule);
        }

        return tallies;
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
