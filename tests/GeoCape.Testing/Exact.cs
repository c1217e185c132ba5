using System.Globalization;
using System.Numerics;

namespace GeoCape.Testing;

/// <summary>A fraction, so that the tests' own answers have no rounding to argue about.</summary>
internal readonly record struct Exact(BigInteger Top, BigInteger Bottom) : IComparable<Exact>
{
    /// <summary>The number as a file would have it: its shortest decimal.</summary>
    public static Exact Of(double number)
    {
        if (double.IsInteger(number) && Math.Abs(number) < 1e15)
        {
            return new Exact((long)number, 1);
        }

        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        var exponent = (parts is [_, var power] ? int.Parse(power, CultureInfo.InvariantCulture) : 0)
            - (parts[0].Split('.') is [_, var decimals] ? decimals.Length : 0);
        return new Exact(
            digits * BigInteger.Pow(10, Math.Max(0, exponent)), BigInteger.Pow(10, Math.Max(0, -exponent)));
    }

    public static Exact operator +(Exact one, Exact other)
    {
        var bottom = one.Bottom / BigInteger.GreatestCommonDivisor(one.Bottom, other.Bottom) * other.Bottom;
        return new Exact((one.Top * (bottom / one.Bottom)) + (other.Top * (bottom / other.Bottom)), bottom);
    }

    public static Exact operator -(Exact one, Exact other) => one + (other with { Top = -other.Top });

    public static Exact operator *(Exact one, Exact other) => new(one.Top * other.Top, one.Bottom * other.Bottom);

    public int CompareTo(Exact other) => (Top * other.Bottom).CompareTo(other.Top * Bottom);

    public double ToDouble()
    {
        var shift = (int)Math.Max(0, 70 + Bottom.GetBitLength() - Top.GetBitLength());
        return Math.ScaleB((double)((Top << shift) / Bottom), -shift);
    }
}
