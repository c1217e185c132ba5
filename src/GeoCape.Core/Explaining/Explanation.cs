using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using static GeoCape.Core.TerminalText;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Explaining;

/// <summary>A scene's account in words.</summary>
internal static class Explanation
{
    /// <summary>Why the scene gets no more, in one short line.</summary>
    public static string Reason(Problem problem, SceneAccount account)
    {
        var scene = problem.Scenes[account.Scene];
        return account.Limit switch
        {
            Limit.None => "it earns all that its windows allow",
            Limit.Unobservable when problem.Instance.Scenes[account.Scene].Windows.Count == 0 =>
                "unobservable: it has no window",
            Limit.Unobservable => "unobservable: its windows are blocked, or before the earliest slot",
            Limit.Worthless => "its pairs are worth 0",
            Limit.WindowsTooShort when scene.Open.Max(open => open.Length) < scene.Modes.Min(mode => mode.Duration) =>
                $"windows too short: none holds an observation of {scene.Modes.Min(mode => mode.Duration)} slots",
            Limit.WindowsTooShort => $"windows too short: they hold no pair that gains, {Separation(scene.Gain)} apart",
            Limit.Overlooked => "the slots it needs are free, so this plan is not optimal",
            _ => $"its slots went to {Some(Rivals(problem, account))}{PriceRange(account)}",
        };
    }

    /// <summary>The whole account, as lines for a terminal.</summary>
    public static IEnumerable<string> Lines(Problem problem, SceneAccount account)
    {
        var (instance, scene) = (problem.Instance, problem.Scenes[account.Scene]);
        yield return $"{Safe(scene.Id)} earns {Amount(account.Gain)} of the {Amount(account.Alone)} "
            + $"that it could earn alone: {Reason(problem, account)}.";
        yield return "";
        foreach (var (label, text) in Rules(problem, account.Scene))
        {
            yield return $"  {label,-9} {text}";
        }

        yield return "";
        yield return account.Observations.Length > 0 ? "Observed at" : "It is not observed.";
        var pairGains = ScheduleRules.Pairs(problem, account.Observations).ToDictionary(pair => pair.Second);
        foreach (var seen in account.Observations)
        {
            yield return $"  {Slot(instance, seen.Slot)}{InMode(scene, seen)}"
                + (scene.Fixed.Contains(seen) ? ", fixed" : "")
                + (pairGains.TryGetValue(seen, out var pair)
                    ? $": gains {Amount(pair.Gain)}, {Count(seen.Slot - pair.First.Slot, "slot")} after the one before"
                    : "");
        }

        if (account.Lost.Count > 0)
        {
            yield return "";
            yield return "Alone it would use these slots";
            foreach (var lost in account.Lost)
            {
                yield return $"  {Slot(instance, lost.Wanted.Slot)}{InMode(scene, lost.Wanted)}: {Loss(problem, lost)}";
            }
        }

        if (account.Lost.Any(lost => lost.Price is not null))
        {
            yield return "";
            yield return "A slot's price is about what the whole plan would lose without it"
                + (problem.Setups.Longest > 0 ? ", if there were no setups." : ".");
        }
    }

    public static string Separation(GainRule gain) => gain.MinSeparation == gain.MaxSeparation
        ? Count(gain.MinSeparation, "slot")
        : $"{gain.MinSeparation} to {gain.MaxSeparation} slots";

    public static string InMode(SceneRules scene, Placement placement) =>
        scene.Modes[placement.Mode].Id is { } mode ? $" in mode {Quote(mode)}" : "";

    /// <summary>How long an observation takes, in each mode where there are several.</summary>
    public static string Modes(SceneRules scene) => string.Join("; ", scene.Modes.Select(mode => mode.Id is null
        ? Count(mode.Duration, "slot")
        : $"{Safe(mode.Id)}: {Count(mode.Duration, "slot")}, quality {Amount(mode.Quality)}"));

    private static IEnumerable<(string Label, string Text)> Rules(Problem problem, int index)
    {
        var (instance, scene, gain) = (problem.Instance, problem.Scenes[index], problem.Scenes[index].Gain);
        var windows = SlotRange.Merge(instance.Scenes[index].Windows);
        var group = instance.Scenes[index].Group ?? scene.Id;
        yield return ("windows", Ranges(windows));
        if (!windows.SequenceEqual(scene.Open))
        {
            var closed = SlotRange.Subtract(windows, scene.Open);
            yield return ("closed", $"{Ranges(closed)}: blocked, or before the earliest slot");
        }

        yield return ("pairs", $"{Separation(gain)} apart, gaining {Amount(gain.ValueAtMin)}"
            + (gain.Slope == 0 ? "" : $" to {Amount(gain.ValueAtMax)}"));
        yield return (scene.Modes[0].Id is null ? "duration" : "modes", Modes(scene));
        if (instance.Scenes[index].Group is not null)
        {
            yield return ("group", Safe(group));
        }

        var setups = instance.Setups.Where(setup => setup.Slots > 0 && (setup.From == group || setup.To == group))
            .Select(setup => setup.From == group
                ? $"{setup.Slots} to {Quote(setup.To)}"
                : $"{setup.Slots} from {Quote(setup.From)}")
            .ToList();
        if (setups.Count > 0)
        {
            yield return ("setups", Some(setups, 8));
        }
    }

    private static string Ranges(SlotRange[] ranges) =>
        ranges.Length == 0 ? "none" : "slots " + Some([.. ranges.Select(range => $"{range.First}..{range.Last}")], 12);

    private static string Loss(Problem problem, LostSlot lost)
    {
        var rival = problem.Scenes[lost.Rival.Scene];
        return (lost.IsBySetup
            ? $"lost to the setup for {Quote(rival.Id)} at slot {lost.Rival.Slot}"
            : $"went to {Quote(rival.Id)}")
            + (rival.Fixed.Contains(lost.Rival) ? " (fixed)" : "")
            + (lost.Price is { } price ? $", price {Price(price)}" : "");
    }

    private static List<string> Rivals(Problem problem, SceneAccount account) =>
    [
        .. account.Lost.CountBy(lost => lost.Rival.Scene)
            .OrderByDescending(rival => rival.Value)
            .Select(rival => Quote(problem.Scenes[rival.Key].Id)),
    ];

    private static string PriceRange(SceneAccount account) =>
        (account.Lost.Min(lost => lost.Price), account.Lost.Max(lost => lost.Price)) is ({ } low, { } high)
            ? Price(low) == Price(high)
                ? $" at a price of {Price(low)}"
                : $" at prices of {Price(low)} to {Price(high)}"
            : "";

    private static string Price(double price) => Amount(Math.Round(price, price < 0.01 ? 4 : 2));
}
