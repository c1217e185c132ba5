using GeoCape.Core.Chains;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using static GeoCape.Core.TerminalText;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Explaining;

/// <summary>A scene's account in words.</summary>
internal static class Explanation
{
    /// <summary>The whole account, as lines for a terminal.</summary>
    public static IEnumerable<string> Lines(Problem problem, SceneAccount account)
    {
        var (instance, scene) = (problem.Instance, problem.Scenes[account.Scene]);
        yield return $"{Safe(scene.Id)} earns {Amount(account.Gain)} of the {Amount(account.Alone)} "
            + $"that it could earn alone: {Reasons.Of(problem, account)}.";
        yield return "";
        foreach (var (label, text) in Rules(problem, account.Scene))
        {
            yield return $"  {label,-9} {text}";
        }

        yield return "";
        yield return account.Observations.Length > 0 ? "Observed at" : "It is not observed.";
        foreach (var earning in Earning.Of(scene, account.Observations))
        {
            yield return $"  {Slot(instance, earning.At.Slot)}{InMode(problem, earning.At)}"
                + (earning.Quality < 1 ? $", quality {Amount(earning.Quality)}" : "")
                + (scene.Fixed.Contains(earning.At) ? $", {account.Present.KindOf(earning.At.Slot)}" : "")
                + Gains(earning);
        }

        if (account.Lost.Count > 0)
        {
            yield return "";
            yield return "Alone it would use these slots";
            foreach (var lost in account.Lost)
            {
                yield return $"  {Slot(instance, lost.Wanted.Slot)}{InMode(problem, lost.Wanted)}: "
                    + Loss(problem, lost, account.Present);
            }
        }

        if (account.Lost.Any(lost => lost.Price is not null))
        {
            yield return "";
            yield return problem.Setups.Longest > 0
                ? "With setups, a price is what the other scene would lose without that observation."
                : "A slot's price is about what the whole plan would lose without it.";
        }
    }

    public static string Separation(GainRule gain) => gain.MinSeparation == gain.MaxSeparation
        ? Count(gain.MinSeparation, "slot")
        : $"{gain.MinSeparation} to {gain.MaxSeparation} slots";

    /// <summary>Its mode and its instrument, where there is a choice.</summary>
    public static string InMode(Problem problem, Placement seen) =>
        (problem.Scenes[seen.Scene].Modes[seen.Mode].Id is { } mode ? $" in mode {Quote(mode)}" : "")
        + (problem.InstrumentCount > 1
            ? $" on {Quote(problem.Instance.Instruments[problem.InstrumentOf(seen)].Id)}"
            : "");

    /// <summary>How long an observation takes, in each mode where there are several.</summary>
    public static string Modes(SceneRules scene) => string.Join("; ", scene.Modes.Select(mode => mode.Id is null
        ? Count(mode.Duration, "slot")
        : $"{Safe(mode.Id)}: {Count(mode.Duration, "slot")}, quality {Amount(mode.Quality)}"));

    /// <summary>The range of a scene's quality in some merged slots; nothing where it is 1.</summary>
    private static string QualityIn(Scene scene, SlotRange[] slots)
    {
        var within = scene.Quality.Where(stretch => SlotRange.FirstReaching(slots, stretch.First) is var at
            && at < slots.Length && slots[at].First <= stretch.Last).ToList();
        var listed = SlotRange.Merge(within.Select(stretch => new SlotRange(stretch.First, stretch.Last)));
        var low = within.Select(stretch => stretch.Quality).DefaultIfEmpty(1).Min();
        var high = SlotRange.Subtract(slots, listed).Length > 0 || low == 1 ? 1 : within.Max(one => one.Quality);
        return low == 1 ? "" : Amount(low) + (high > low ? $" to {Amount(high)}" : "");
    }

    private static string Gains(Earning earning)
    {
        var apart = earning.Partner is { } before
            ? $"{Count(earning.At.Slot - before.Slot, "slot")} after the one before"
            : null;
        string?[] parts =
        [
            apart is null ? null : $"{Amount(earning.Pair)} for the pair, {apart}",
            earning.Visit > 0 ? $"{Amount(earning.Visit)} for the visit" : null,
            earning.Quota > 0 ? $"{Amount(earning.Quota)} for the quota" : null,
        ];
        return earning.Visit + earning.Quota > 0
            ? $": gains {Amount(earning.Gain)} ({string.Join("; ", parts.OfType<string>())})"
            : apart is null ? "" : $": gains {Amount(earning.Pair)}, {apart}";
    }

    private static IEnumerable<(string Label, string Text)> Rules(Problem problem, int index)
    {
        var (instance, scene, gain) = (problem.Instance, problem.Scenes[index], problem.Scenes[index].Gain);
        var windows = SlotRange.Merge(instance.Scenes[index].Windows);
        var group = instance.Scenes[index].Group ?? scene.Id;
        yield return ("windows", Ranges(windows));
        foreach (var (reason, slots) in Closures.Of(instance.Scenes[index]))
        {
            yield return ("closed", $"{Ranges(slots)}: {Closures.Name(reason)}");
        }

        if (!windows.SequenceEqual(scene.Open))
        {
            yield return ("open", Ranges(scene.Open));
        }

        yield return ("pairs", $"{Separation(gain)} apart, gaining {Amount(gain.ValueAtMin)}"
            + (gain.Slope == 0 ? "" : $" to {Amount(gain.ValueAtMax)}"));
        (string Label, string? Text)[] values =
        [
            ("quality", QualityIn(instance.Scenes[index], windows)),
            ("visits", scene.VisitValue > 0 ? $"each gains {Amount(scene.VisitValue)}, times its quality" : null),
            ("quota", instance.Scenes[index].Quota is { } quota
                ? $"{Count(quota.Visits, "visit")}, each gaining {Amount(quota.Value)} more"
                : null),
            ("uses", Uses(problem, index)),
            ("limit", instance.Scenes[index].MaxVisits is { } most ? $"at most {Count(most, "visit")}" : null),
        ];
        foreach (var (label, text) in values.Where(value => value.Text is [_, ..]))
        {
            yield return (label, text!);
        }

        yield return (scene.Modes[0].Id is null ? "duration" : "modes", Modes(scene));
        if (instance.Scenes[index].Group is not null)
        {
            yield return ("group", Safe(group));
        }

        var setups = instance.Setups.Where(setup => setup.Slots > 0 && (setup.From == group || setup.To == group))
            .Select(setup => Count(setup.Slots, "slot")
                + (setup.From == group ? $" to {Quote(setup.To)}" : $" from {Quote(setup.From)}")
                + (setup.Instrument is { } only ? $" on {Quote(only)}" : ""))
            .ToList();
        if (setups.Count > 0)
        {
            yield return ("setups", Some(setups, 8));
        }
    }

    private static string Uses(Problem problem, int index) => string.Join("; ",
        from budget in problem.Budgets.DistinctBy(budget => budget.Resource)
        let amounts = budget.Amounts[index]
        where amounts.Max() > 0
        select $"{string.Join(" or ", amounts.Distinct().Order())} of {Quote(budget.Resource)}");

    private static string Ranges(SlotRange[] ranges) =>
        ranges.Length == 0 ? "none" : "slots " + Some([.. ranges.Select(range => $"{range.First}..{range.Last}")], 12);

    private static string Loss(Problem problem, LostSlot lost, Present present)
    {
        var rival = problem.Scenes[lost.Rival.Scene];
        return (lost.IsBySetup
            ? $"lost to the setup for {Quote(rival.Id)} at slot {lost.Rival.Slot}"
            : $"went to {Quote(rival.Id)}")
            + (rival.Fixed.Contains(lost.Rival) ? $" ({present.KindOf(lost.Rival.Slot)})" : "")
            + (lost.Price is { } price ? $", price {Rounding.Brief(price)}" : "");
    }
}
