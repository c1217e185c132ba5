using GeoCape.Core.Rules;

namespace GeoCape.Core.Operating;

/// <summary>A site should get a pair of at least this quality in every stretch of so many days.</summary>
internal sealed record Goal(double EveryDays, double Quality)
{
    /// <summary>Qualities are products of decimals.</summary>
    private const double Margin = 1e-9;

    /// <summary>The number of the stretch that a day lies in. Days count from the mission's first, as 0.</summary>
    public int PeriodOf(int day) => (int)Math.Floor((day / EveryDays) + Margin);

    /// <summary>Whether one scene's observations, by slot, hold such a pair.</summary>
    public bool IsMet(SceneRules scene, IEnumerable<Placement> chain) => chain.Zip(chain.Skip(1)).Any(pair =>
        pair.Second.Slot - pair.First.Slot <= scene.Gain.MaxSeparation
        && IsGood(scene, pair.First) && IsGood(scene, pair.Second));

    /// <summary>Whether the scene could have such a pair from a slot on, with the instruments to itself.</summary>
    public bool IsAllowed(SceneRules scene, int from = 0)
    {
        var starts = scene.Modes.Index()
            .SelectMany(mode => scene.Starts(mode.Index)
                .SelectMany(range => Enumerable.Range(range.First, range.Length))
                .Select(slot => new Placement(0, slot, mode.Index)))
            .Concat(scene.Fixed).Where(start => start.Slot >= from && IsGood(scene, start)).ToList();
        var slots = starts.Select(start => start.Slot).Distinct().Order().ToArray();
        return scene.MaxVisits > 1 && starts.Exists(first =>
        {
            var soonest = first.Slot + Math.Max(scene.Gain.MinSeparation, scene.Modes[first.Mode].Duration);
            var found = Array.BinarySearch(slots, soonest);
            var next = found < 0 ? ~found : found;
            return next < slots.Length && slots[next] - first.Slot <= scene.Gain.MaxSeparation;
        });
    }

    private bool IsGood(SceneRules scene, Placement seen) =>
        scene.QualityOf(seen) is > 0 and var quality && quality >= Quality - Margin;
}
