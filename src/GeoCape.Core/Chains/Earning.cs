using GeoCape.Core.Rules;

namespace GeoCape.Core.Chains;

/// <summary>What one observation adds to its scene's gain, in parts.</summary>
/// <param name="At">The observation.</param>
/// <param name="Quality">Its mode's, times the lowest of its slots'.</param>
/// <param name="Partner">The observation before it, where the two are a pair.</param>
/// <param name="Pair">What that pair gains.</param>
/// <param name="Visit">What it gains by itself.</param>
/// <param name="Quota">What it gains by counting towards the quota.</param>
internal readonly record struct Earning(
    Placement At, double Quality, Placement? Partner, double Pair, double Visit, double Quota)
{
    public double Gain => Pair + Visit + Quota;

    /// <summary>The earnings of one scene's observations, which must come by slot.</summary>
    public static IEnumerable<Earning> Of(SceneRules scene, IEnumerable<Placement> chain)
    {
        Placement? last = null;
        foreach (var (count, seen) in chain.Index())
        {
            var quality = scene.QualityOf(seen);
            var quota = count < scene.Quota.Visits ? scene.Quota.Value : 0;
            var earning = new Earning(seen, quality, null, 0, scene.VisitValue * quality, quota);
            if (last is { } before && seen.Slot - before.Slot <= scene.Gain.MaxSeparation)
            {
                earning = earning with { Partner = before, Pair = scene.PairGain(before, seen) };
            }

            last = seen;
            yield return earning;
        }
    }

    public static double Total(SceneRules scene, IEnumerable<Placement> chain) => Of(scene, chain).Sum(one => one.Gain);
}
