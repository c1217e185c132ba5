using System.Globalization;
using System.Numerics;

namespace GeoCape.Core.Rules;

/// <summary>The largest number that every pair's gain is a multiple of; a bound rounds down to it.</summary>
/// <param name="Size">0 where the values have no step above 1e-6.</param>
internal readonly record struct GainStep(double Size)
{
    private const double Smallest = 1e-6;

    public bool IsUsable => Size > 0;

    /// <summary>Works in exact fractions of the values as they are written in decimal.</summary>
    public static GainStep Of(IEnumerable<SceneRules> scenes)
    {
        var step = new Fraction(0, 1);
        foreach (var (gain, quality) in scenes.SelectMany(s => s.Modes.Select(m => (s.Gain, m.Quality))).Distinct())
        {
            var (atMin, share) = (Fraction.Of(gain.ValueAtMin), Fraction.Of(quality));
            step = step.Gcd(atMin.Times(share));
            if (gain.MaxSeparation > gain.MinSeparation)
            {
                var perSlot = new Fraction(1, gain.MaxSeparation - gain.MinSeparation);
                step = step.Gcd(Fraction.Of(gain.ValueAtMax).Minus(atMin).Times(perSlot).Times(share));
            }

            // The step only shrinks, and its denominator would grow without limit.
            if (!step.Top.IsZero && !(step.Value > Smallest))
            {
                return default;
            }
        }

        return new GainStep(step.Value);
    }

    /// <summary>
    /// The largest gain possible under a bound, allowing for the rounding errors made in reaching it.
    /// </summary>
    public double RoundDown(double bound) =>
        IsUsable ? Math.Floor((bound + 1e-9 + (1e-13 * Math.Abs(bound))) / Size) * Size : bound;

    private readonly record struct Fraction(BigInteger Top, BigInteger Bottom)
    {
        public double Value => (double)Top / (double)Bottom;

        public static Fraction Of(double value)
        {
            var parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
            var point = parts[0].IndexOf('.', StringComparison.Ordinal);
            var exponent = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0)
                - (point < 0 ? 0 : parts[0].Length - point - 1);
            var digits = BigInteger.Parse(
                point < 0 ? parts[0] : parts[0].Remove(point, 1), CultureInfo.InvariantCulture);
            var power = BigInteger.Pow(10, Math.Abs(exponent));
            return exponent >= 0 ? new Fraction(digits * power, 1) : new Fraction(digits, power);
        }

        public Fraction Times(Fraction other) => new(Top * other.Top, Bottom * other.Bottom);

        public Fraction Minus(Fraction other) =>
            new((Top * other.Bottom) - (other.Top * Bottom), Bottom * other.Bottom);

        public Fraction Gcd(Fraction other)
        {
            var top = BigInteger.GreatestCommonDivisor(Top * other.Bottom, other.Top * Bottom);
            var common = BigInteger.GreatestCommonDivisor(top, Bottom * other.Bottom);
            return new Fraction(top / common, Bottom * other.Bottom / common);
        }
    }
}
