using GeoCape.Core;
using GeoCape.Grains.Contracts;
using GeoCape.Solvers.Strategies;

namespace GeoCape.Silo.Campaigns;

/// <summary>
/// What a request must satisfy, from wherever it comes. Each check throws <see cref="BadInputException"/>.
/// </summary>
internal static class CampaignRules
{
    private const int LongestName = 64;

    public static void CheckName(string name) => Require(
        name.Length is > 0 and <= LongestName && char.IsAsciiLetterOrDigit(name[0]) && name.All(IsNameCharacter),
        $"a campaign's name is up to {LongestName} letters, digits, dots, dashes and underscores, "
        + $"and begins with a letter or a digit; {TerminalText.Quote(name)} is not");

    public static bool IsNameCharacter(char character) =>
        char.IsAsciiLetterOrDigit(character) || character is '.' or '-' or '_';

    public static void Check(Submission submission)
    {
        var (items, settings, _) = submission;
        Check(items);
        _ = StrategyCatalog.Select(settings.Options.Strategies);
        Check(new CampaignChanges(
            settings.Options.TimeLimit, settings.Options.Gap, settings.Priority, settings.Deadline));
    }

    public static void Check(CampaignItem[] items)
    {
        Require(
            items.Length is > 0 and <= Submission.MostItems,
            $"a campaign holds from 1 to {Submission.MostItems} instances");
        var names = new HashSet<string>();
        foreach (var name in items.Select(item => item.Name))
        {
            Require(IsFileStem(name), $"the instance name {TerminalText.Quote(name)} cannot name a result file");
            Require(names.Add(name), $"two instances are named {TerminalText.Quote(name)}");
        }
    }

    public static void Check(CampaignChanges changes)
    {
        Require(changes.TimeLimit is null or { Ticks: > 0 }, "the time limit must be above zero");
        Require(changes.TimeLimit is null or { TotalDays: <= 3650 }, "the time limit must be at most ten years");
        Require(changes.More is null or { Ticks: > 0 }, "the time to add must be above zero");
        Require(changes.More is null || changes.TimeLimit is null, "give a new time limit or more time, not both");
        _ = StrategyCatalog.Select(changes.Strategies ?? []);
        Require(changes.Deadline is null or { Ticks: > 0 }, "the deadline must lie ahead");
        Require(changes.Gap is null or (>= 0 and <= 1), "the gap must be from 0 to 1");
        Require(
            changes.Priority is null or (>= 1 and <= CampaignSettings.HighestPriority),
            $"the priority must be from 1 to {CampaignSettings.HighestPriority}");
    }

    /// <summary>Names come back from the cluster to become file names, so none may lead out of a folder.</summary>
    public static bool IsFileStem(string name) =>
        name.Length <= 240 && name.IndexOfAny(Path.GetInvalidFileNameChars()) < 0;

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new BadInputException(message);
        }
    }
}
