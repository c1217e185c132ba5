using System.Globalization;

namespace GeoCape.Core;

/// <summary>Short figures that stay true at any scale of values.</summary>
internal static class Rounding
{
    /// <summary>Equal decimals, which line up in a column; three digits and a power of ten where those fail.</summary>
    public static string InColumn(double value, int decimals) => value.ToString(
        value == 0 || (Math.Abs(value) * Math.Pow(10, decimals) >= 10 && Math.Abs(value) < 1e7) ? $"F{decimals}"
        : Math.Abs(value) is >= 0.001 and < 1 ? "G3"
        : "0.##E+00",
        CultureInfo.InvariantCulture);

    /// <summary>So many significant digits, but every digit of a whole part.</summary>
    public static string Brief(double value, int digits = 3) => Math.Abs(value) >= Math.Pow(10, digits - 1)
        ? value.ToString("0", CultureInfo.InvariantCulture)
        : value.ToString($"G{digits}", CultureInfo.InvariantCulture);

    /// <summary>The nearest whole percentage, but 0% only for nothing and 100% only for all.</summary>
    public static string Share(double share) => share switch
    {
        > 0 and < 0.005 => "<1%",
        >= 0.995 and < 1 - 1e-9 => ">99%",
        _ => $"{Math.Round(100 * share, MidpointRounding.AwayFromZero)}%",
    };
}
