using GeoCape.Core.Operating;

namespace GeoCape.Core.Studies;

/// <summary>Whether a site got a pair that meets its goal on one day, and whether the weather allowed one.</summary>
internal readonly record struct GoalDay(bool IsMet, bool IsAllowed);

/// <summary>How long one site went without a pair that meets its goal, in one set.</summary>
/// <param name="Longest">The most days in a row without one.</param>
/// <param name="Weather">The most days in a row on which the weather allowed none.</param>
/// <param name="Missed">The goal's periods with none, although the weather allowed one.</param>
internal sealed record Wait(int Longest, int Weather, int Missed)
{
    /// <summary>What a site is held to where nobody has given it a goal: any pair, every day.</summary>
    public static Goal AnyPair { get; } = new(1, 0);

    /// <param name="goal">The site's.</param>
    /// <param name="days">In order, each with its distance from the first.</param>
    public static Wait Of(Goal goal, List<(int Number, GoalDay Day)> days) => new(
        LongestRun(days.Select(one => !one.Day.IsMet)),
        LongestRun(days.Select(one => !one.Day.IsAllowed)),
        days.GroupBy(one => goal.PeriodOf(one.Number), one => one.Day)
            .Count(period => period.Any(day => day.IsAllowed) && !period.Any(day => day.IsMet)));

    private static int LongestRun(IEnumerable<bool> days)
    {
        var (longest, run) = (0, 0);
        foreach (var isWithout in days)
        {
            run = isWithout ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        return longest;
    }
}

/// <summary>One site's waits, with one for each set.</summary>
internal sealed record WaitRow(string Scene, Goal Goal, IReadOnlyList<Wait> Waits)
{
    public string Wanted => (Goal.Quality > 0 ? $"quality {Wording.Amount(Goal.Quality)}" : "a pair")
        + (Goal.EveryDays == 1 ? " daily" : $" every {Wording.Amount(Goal.EveryDays)} days");
}
