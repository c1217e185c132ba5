using GeoCape.Core.Model;

namespace GeoCape.Core.Operating;

/// <summary>Makes a site worth more for as long as it is owed a good pair, and the weather may allow one.</summary>
/// <remarks>A site's debt is the time since its goal was last met, in periods of that goal.</remarks>
internal sealed class Debts(Mission mission, IReadOnlyDictionary<string, int> lastMet, int today)
{
    /// <summary>A lone pair takes two slots, so it needs about twice the worth to displace a clear site's.</summary>
    private const double LeastWeight = 1.5, WeightPerDebt = 1, LargestDebt = 2;

    /// <summary>A forecast that fades towards the mean seldom promises the quality that then comes.</summary>
    private const double Hope = 0.1;

    /// <summary>The sites that have waited for longer than their goal allows.</summary>
    public IEnumerable<string> Overdue =>
        mission.Goals.Where(goal => DebtOf(goal.Key, goal.Value) > 1).Select(goal => goal.Key);

    /// <summary>The day with each such site's pairs multiplied by its weight.</summary>
    public Instance Weigh(Standing standing, int firstFreeSlot)
    {
        var day = standing.Problem.Instance;
        return mission.Goals.Count == 0 ? day : day with { Scenes = [.. day.Scenes.Select(Weighed)] };

        Scene Weighed(Scene scene, int index)
        {
            if (!mission.Goals.TryGetValue(scene.Id, out var goal) || !IsOwed(scene.Id, goal)
                || standing.Met.Contains(scene.Id))
            {
                return scene;
            }

            // A pair may begin with an observation that is already made.
            var rules = standing.Problem.Scenes[index];
            var hoped = goal with { Quality = goal.Quality - Hope };
            if (!hoped.IsAllowed(rules, firstFreeSlot - rules.Gain.MinSeparation))
            {
                return scene;
            }

            var weight = LeastWeight + (WeightPerDebt * Math.Min(LargestDebt, DebtOf(scene.Id, goal)));
            return scene with
            {
                Gain = rules.Gain with
                {
                    ValueAtMin = Times(rules.Gain.ValueAtMin, weight),
                    ValueAtMax = Times(rules.Gain.ValueAtMax, weight),
                },
            };
        }
    }

    /// <summary>A weight in tenths keeps gains on a coarse grid, which lets bounds close sooner.</summary>
    private static double Times(double value, double weight) =>
        Math.Min(Limits.Value, (double)((decimal)value * Math.Round((decimal)weight, 1)));

    private double DebtOf(string site, Goal goal) => (today - lastMet.GetValueOrDefault(site, -1)) / goal.EveryDays;

    /// <summary>Waiting for the end of a period would leave the pair to the weather of its last day.</summary>
    private bool IsOwed(string site, Goal goal) =>
        goal.PeriodOf(lastMet.GetValueOrDefault(site, -1)) < goal.PeriodOf(today) || DebtOf(site, goal) > 0.5;
}
