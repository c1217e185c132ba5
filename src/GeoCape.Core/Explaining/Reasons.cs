using GeoCape.Core.Rules;
using static GeoCape.Core.TerminalText;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Explaining;

/// <summary>Why a scene gets no more, in one short line.</summary>
internal static class Reasons
{
    public static string Of(Problem problem, SceneAccount account) =>
        (FallsShort(account) ? $"quota missed, {account.Observations.Length} of {account.Quota}: " : "")
        + Cause(problem, account);

    /// <summary>The same without saying whether the quota is met.</summary>
    public static string Cause(Problem problem, SceneAccount account)
    {
        var (scene, visits) = (problem.Scenes[account.Scene], account.Observations.Length);
        if (!FallsShort(account))
        {
            return OfLimit(problem, account);
        }

        var room = scene.MaxVisits < Math.Min(account.Quota, account.MostVisits + 1)
            ? $"its maxVisits is {scene.MaxVisits}"
            : account.MostVisits < account.Quota ? $"its windows hold only {Count(account.MostVisits, "visit")}"
            : null;
        return visits == account.MostVisits || visits == scene.MaxVisits ? room!
            : account.Limit == Limit.None ? "another visit would add nothing to its gain"
            : OfLimit(problem, account) + (room is null ? "" : $", and {room}");
    }

    private static bool FallsShort(SceneAccount account) => account.Alone > 0 && account.MissesQuota;

    private static string OfLimit(Problem problem, SceneAccount account)
    {
        var scene = problem.Scenes[account.Scene];
        var shortest = scene.Modes.Min(mode => mode.Duration);
        return account.Limit switch
        {
            Limit.None when account.Observations.Length == scene.MaxVisits && scene.MaxVisits < account.MostVisits =>
                $"it earns all that its maxVisits of {scene.MaxVisits} allows",
            Limit.None => "it earns all that its windows allow",
            Limit.NoWindow => "unobservable: it has no window",
            Limit.Night => "unobservable: it has no window, as the sun stays too low",
            Limit.Cloud => "unobservable: it has no window, though the sun is up (cloud)",
            Limit.Closed => "unobservable: its windows are blocked, or before the earliest slot",
            Limit.NoQuality => "clouded out: its windows have a quality of 0",
            Limit.Worthless => "its pairs are worth 0",
            Limit.MaxVisits => $"its maxVisits of {scene.MaxVisits} leaves nothing to gain",
            Limit.WindowsTooShort when scene.Open.Max(open => open.Length) < shortest =>
                $"windows too short: none holds an observation of {shortest} slots",
            Limit.WindowsTooShort =>
                $"windows too short: they hold no pair that gains, {Explanation.Separation(scene.Gain)} apart",
            Limit.Overlooked => "the slots it needs are free, so this plan is not optimal",
            _ => $"its slots went to {Some(Rivals(problem, account))}{PriceRange(account)}",
        };
    }

    private static List<string> Rivals(Problem problem, SceneAccount account) =>
    [
        .. account.Lost.CountBy(lost => lost.Rival.Scene)
            .OrderByDescending(rival => rival.Value)
            .Select(rival => Quote(problem.Scenes[rival.Key].Id)),
    ];

    private static string PriceRange(SceneAccount account) =>
        (account.Lost.Min(lost => lost.Price), account.Lost.Max(lost => lost.Price)) is ({ } low, { } high)
            ? Rounding.Brief(low) == Rounding.Brief(high)
                ? $" at a price of {Rounding.Brief(low)}"
                : $" at prices of {Rounding.Brief(low)} to {Rounding.Brief(high)}"
            : "";
}
