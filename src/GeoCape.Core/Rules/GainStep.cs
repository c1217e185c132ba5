namespace GeoCape.Core.Rules;

/// <summary>The largest number that every schedule's gain is a multiple of; a bound rounds down to it.</summary>
/// <param name="Size">0 where the values have none above a billionth of the smallest of them.</param>
internal readonly record struct GainStep(double Size)
{
    private const double Finest = 1e-9;

    public bool IsUsable => Size > 0;

    /// <summary>
    /// The larger of two steps: that of the numbers as written in decimal, and that of the simplest ratios within
    /// their rounding. The second finds the same step again after all values were multiplied by any one factor.
    /// </summary>
    /// <remarks>Losses can cancel gains and leave only their rounding, so with any only the first step holds.</remarks>
    public static GainStep Of(SceneRules[] scenes, double[] losses)
    {
        var smallest = losses.Append(double.PositiveInfinity).Min();
        foreach (var scene in scenes)
        {
            var atMax = scene.Gain.MaxSeparation > scene.Gain.MinSeparation ? scene.Gain.ValueAtMax : 0;
            foreach (var value in (double[])[scene.Gain.ValueAtMin, atMax, scene.VisitValue, scene.Quota.Value])
            {
                smallest = value > 0 ? Math.Min(smallest, value) : smallest;
            }
        }

        if (!double.IsNormal(Finest * smallest))
        {
            return default;
        }

        var unit = Fraction.Of(smallest);
        return new GainStep(Math.Max(
            Common(scenes, losses, Finest * smallest, Fraction.Of, Fraction.Of),
            losses.Length > 0 ? 0 : Common(
                scenes,
                [],
                Finest * smallest,
                value => Fraction.Of(value).Over(unit).Simplified().Times(unit),
                quality => Fraction.Of(quality).Simplified())));
    }

    /// <summary>
    /// The largest gain possible under a bound. A value and two qualities each moved by 2⁻⁵⁰ at most, and this makes
    /// six roundings of 2⁻⁵³, so a gain is within <see cref="Tolerance.Rounding"/> of its multiple.
    /// </summary>
    public double RoundDown(double bound) =>
        IsUsable
            ? Math.Min(bound, Math.Floor(bound / Size * (1 + Math.CopySign(Tolerance.Rounding, bound))) * Size)
            : bound;

    private static double Common(
        SceneRules[] scenes, double[] losses, double finest, Func<double, Fraction> ofValue,
        Func<double, Fraction> ofQuality)
    {
        var step = losses.Distinct().Aggregate(new Fraction(0, 1), (common, loss) => common.Gcd(ofValue(loss)));
        var qualities = new Dictionary<double, Fraction>();
        var seen = new HashSet<(Model.GainRule, double, double, Fraction)>();
        foreach (var scene in scenes)
        {
            var (gain, grades) = (scene.Gain, scene.Quality.Stretches.Select(stretch => stretch.Quality).Append(1));
            var share = Share(scene.Modes.Select(mode => mode.Quality)).Times(Share(grades));
            if (!seen.Add((gain, scene.VisitValue, scene.Quota.Value, share)))
            {
                continue;
            }

            var (atMin, width) = (ofValue(gain.ValueAtMin), gain.MaxSeparation - gain.MinSeparation);
            var graded = atMin.Gcd(ofValue(scene.VisitValue));
            graded = width > 0 ? graded.Gcd(ofValue(gain.ValueAtMax).Minus(atMin).Over(new(width, 1))) : graded;
            step = step.Gcd(graded.Times(share)).Gcd(ofValue(scene.Quota.Value));

            // The step only shrinks, and its denominator would grow without limit.
            if (share.Value < Finest || (!step.Top.IsZero && step.Value < finest))
            {
                return 0;
            }
        }

        return step.Value;

        Fraction Share(IEnumerable<double> levels)
        {
            var common = new Fraction(0, 1);
            foreach (var level in levels.Distinct().TakeWhile(_ => common.Top.IsZero || common.Value >= Finest))
            {
                common = common.Gcd(qualities.TryGetValue(level, out var known)
                    ? known
                    : qualities[level] = ofQuality(level));
            }

            return common;
        }
    }
}
