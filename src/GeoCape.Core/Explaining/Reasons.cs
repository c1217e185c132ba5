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
            : account.MostVisits < account.Quota
                ? $"{Windows(account)} hold only {Count(account.MostVisits, "visit")}"
            : null;
        return visits == account.MostVisits || visits == scene.MaxVisits ? room!
            : account.Limit == Limit.None ? "another visit would add nothing to its gain"
            : OfLimit(problem, account) + (room is null ? "" : $", and {room}");
    }

    public static string Windows(SceneAccount account) =>
        account.Outages.IsAny ? "the open parts of its windows" : "its windows";

    private static bool FallsShort(SceneAccount account) => account.Alone > 0 && account.MissesQuota;

    private static string OfLimit(Problem problem, SceneAccount account)
    {
        var (scene, outages) = (problem.Scenes[account.Scene], account.Outages);
        return account.Limit switch
        {
            Limit.None when account.Observations.Length == scene.MaxVisits && scene.MaxVisits < account.MostVisits =>
                $"it earns all that its maxVisits of {scene.MaxVisits} allows",
            Limit.None when outages.IsAny => $"it earns all that it can, with {Outage(problem, account)}",
            Limit.None => "it earns all that its windows allow",
            Limit.Requested => "it gains nothing by itself, and is observed on request",
            Limit.NoWindow or Limit.Closed when outages.IsAny =>
                $"unobservable: its windows are {outages.Words(account.Present)}",
            Limit.NoWindow => $"unobservable: it has no window ({Closed(problem, account) ?? Closures.NotKnown})",
            Limit.Closed => "unobservable: its windows and those of its modes have no slot in common",
            Limit.Worthless => "its pairs are worth 0",
            Limit.MaxVisits => $"its maxVisits of {scene.MaxVisits} leaves nothing to gain",
            Limit.Overlooked => "the slots it needs are free, so this plan is not optimal",
            Limit.Rivals => $"its slots went to {Some(Rivals(problem, account))}{PriceRange(account)}"
                + (account.Restraints.Budgets.Length > 0 ? $", and {Spent(account.Restraints)}" : ""),
            Limit.OwnSetups => "its best visits leave no room for the setups between them",
            Limit.Budget => Spent(account.Restraints),
            Limit.Losses => Losses(account),
            _ => NoRoom(problem, account),
        };
    }

    /// <summary>It has open slots, but can gain nothing in them.</summary>
    private static string NoRoom(Problem problem, SceneAccount account)
    {
        var scene = problem.Scenes[account.Scene];
        var lack = account.Limit switch
        {
            Limit.NoQuality => "too little has a quality above 0",
            Limit.NoObservationFits when scene.Modes.DistinctBy(mode => mode.Duration).Count() > 1 =>
                "none holds an observation in a mode that may use it",
            Limit.NoObservationFits => $"none holds an observation of {scene.Modes[0].Duration} slots",
            _ => $"they hold no pair that gains, {Explanation.Separation(scene.Gain)} apart",
        };
        var opening = account.Outages.IsAny ? $"too little is left, with {Outage(problem, account)}"
            : account.Limit == Limit.NoQuality ? "windows too poor"
            : "windows too short";
        return $"{opening}: {lack}{(Closed(problem, account) is { } causes ? $" ({causes})" : "")}";
    }

    private static string? Closed(Problem problem, SceneAccount account) =>
        Closures.Summary(problem.Instance, problem.Instance.Scenes[account.Scene]);

    private static string Outage(Problem problem, SceneAccount account) =>
        $"{Closures.Time(problem.Instance, account.Outages.Past + account.Outages.Blocked)} of its windows "
        + account.Outages.Words(account.Present);

    private static string Spent(Restraints restraints) =>
        $"too little is left of {Some([.. restraints.Budgets.Select(budget => budget.Name)], 2)}";

    private static string Losses(SceneAccount account)
    {
        var (_, requests, penalties, changes) = account.Restraints;
        string?[] costs =
        [
            penalties > 0
                ? $"{Amount(penalties)} in penalties for {Some([.. requests.Select(request => Quote(request.Id))])}"
                : null,
            changes > 0 ? $"{Amount(changes)} in changes" : null,
        ];
        return $"earning the other {Amount(account.Alone - account.Gain)} would cost "
            + string.Join(" and ", costs.OfType<string>());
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
