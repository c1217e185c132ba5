using GeoCape.Core.Model;

namespace GeoCape.Core.Replanning;

/// <summary>
/// A new forecast need not cover the past, but a slot with no listed quality has 1. So what was seen through cloud
/// would count as clear, and tempt the plan to pair with it.
/// </summary>
internal static class PastQuality
{
    /// <summary>The forecast, with the earlier quality for the past slots that it says nothing about.</summary>
    public static Instance Keep(Instance forecast, Instance earlier, int now)
    {
        if (earlier.Scenes.All(scene => scene.Quality.Count == 0))
        {
            return forecast;
        }

        var before = earlier.Scenes.ToDictionary(scene => scene.Id, SpelledOut);
        return forecast with { Scenes = [.. forecast.Scenes.Select(Filled)] };

        Scene Filled(Scene scene)
        {
            var known = Known(scene);
            var kept =
                from stretch in before.GetValueOrDefault(scene.Id, [])
                where stretch.First < now

                // An observation that has begun may reach past now, so the stretch is kept whole.
                from gap in SlotRange.Subtract([new(stretch.First, stretch.Last)], known)
                select stretch with { First = gap.First, Last = gap.Last };
            return scene with { Quality = [.. scene.Quality.Concat(kept).OrderBy(stretch => stretch.First)] };
        }
    }

    /// <summary>The merged slots that have a window or a listed quality.</summary>
    public static SlotRange[] Known(Scene scene) => SlotRange.Merge(scene.Windows.Concat(Listed(scene)));

    /// <summary>With a 1 for the clear parts of its windows, which would read as unknown once those are gone.</summary>
    private static IEnumerable<QualityStretch> SpelledOut(Scene scene) => scene.Quality.Concat(
        SlotRange.Subtract(SlotRange.Merge(scene.Windows), Listed(scene))
            .Select(clear => new QualityStretch(clear.First, clear.Last, 1)));

    private static SlotRange[] Listed(Scene scene) =>
        SlotRange.Merge(scene.Quality.Select(stretch => new SlotRange(stretch.First, stretch.Last)));
}
