using System.Globalization;
using System.Numerics;

namespace GeoCape.Core.Rules;

/// <summary>An exact ratio with a positive bottom.</summary>
internal readonly record struct Fraction(BigInteger Top, BigInteger Bottom)
{
    /// <summary>Within three roundings, however long the two numbers are.</summary>
    public double Value
    {
        get
        {
            var (high, low) = (Excess(Top), Excess(Bottom));
            return Math.ScaleB((double)(Top >> high) / (double)(Bottom >> low), high - low);

            static int Excess(BigInteger number) => (int)Math.Max(0, number.GetBitLength() - 256);
        }
    }

    /// <summary>The value as it is written in decimal.</summary>
    public static Fraction Of(double value)
    {
        var parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var point = parts[0].IndexOf('.', StringComparison.Ordinal);
        var exponent = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0)
            - (point < 0 ? 0 : parts[0].Length - point - 1);
        var digits = BigInteger.Parse(point < 0 ? parts[0] : parts[0].Remove(point, 1), CultureInfo.InvariantCulture);
        var power = BigInteger.Pow(10, Math.Abs(exponent));
        return exponent >= 0 ? new Fraction(digits * power, 1) : new Fraction(digits, power);
    }

    public Fraction Times(Fraction other) => new(Top * other.Top, Bottom * other.Bottom);

    public Fraction Over(Fraction positive) => new(Top * positive.Bottom, Bottom * positive.Top);

    public Fraction Minus(Fraction other) => new((Top * other.Bottom) - (other.Top * Bottom), Bottom * other.Bottom);

    /// <summary>The largest ratio that both are whole multiples of.</summary>
    public Fraction Gcd(Fraction other)
    {
        var top = BigInteger.GreatestCommonDivisor(Top * other.Bottom, other.Top * Bottom);
        var common = BigInteger.GreatestCommonDivisor(top, Bottom * other.Bottom);
        return new Fraction(top / common, Bottom * other.Bottom / common);
    }

    /// <summary>
    /// The first convergent of its continued fraction that is within 2⁻⁵⁰ of its size. Not for negatives.
    /// </summary>
    public Fraction Simplified()
    {
        var (older, newer) = (new Fraction(0, 1), new Fraction(1, 0));
        for (var (top, bottom) = (Top, Bottom); ;)
        {
            var whole = BigInteger.DivRem(top, bottom, out var rest);
            (older, newer) = (newer, new((whole * newer.Top) + older.Top, (whole * newer.Bottom) + older.Bottom));
            if (BigInteger.Abs(Minus(newer).Top) << 50 <= Top * newer.Bottom)
            {
                return newer;
            }

            (top, bottom) = (bottom, rest);
        }
    }
}
