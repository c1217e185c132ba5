using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.Collecting;

/// <summary>Turns one field's covers into fractions.</summary>
/// <param name="statedUnit">What the file says; the user's word outranks it.</param>
/// <param name="settings">May give the unit.</param>
/// <param name="source">Names the file.</param>
internal sealed class CoverScale(string statedUnit, ReadSettings settings, string source)
{
    /// <summary>Packing leaves values this far outside their range in real files.</summary>
    private const double Rounding = 0.005;

    private readonly double? overcast = OvercastIn(settings.CoverUnit ?? statedUnit);
    private double largest;
    private bool hasFractions;

    public string Unit => overcast switch { 100 => "percent", 10 => "tenths", 8 => "oktas", _ => "fractions" };

    /// <summary>Whether the file or the user has said what a value of 1 means.</summary>
    public bool HasUnit => overcast is not null;

    /// <summary>Whether a unit is one of cover; a bare number may be.</summary>
    public static bool IsUnit(string unit) =>
        unit.ToLowerInvariant() is "" or "1" or "-" or "none" or "~" or "unknown" or "dimensionless" or "unitless"
        || OvercastIn(unit) is not null;

    public bool IsCover(double value) => Share(value, overcast ?? 1) is not null;

    /// <summary>Whether a cell says that there is no reading.</summary>
    public static bool IsMissing(string text) =>
        text.ToUpperInvariant() is "" or "-" or "--" or "NA" or "N/A" or "#N/A" or "NAN" or "NULL" or "NONE" or "M"
        || (text.Length > 2 && TypedNumbers.Number(text) is -99 or -999 or -9900 or -9999 or 999 or 9999 or -32767
            or > 1e19);

    /// <param name="value">In the field's unit.</param>
    /// <param name="refuse">Makes the error from a cause that follows the value.</param>
    /// <returns>Null for an observer's code that says that there is no reading.</returns>
    public double? Fraction(double value, Func<string, Exception> refuse)
    {
        if (IsCode(value))
        {
            settings.Warn($"{source}: {value} is no cover in {Unit}, and is taken as a code for no reading");
            return null;
        }

        (largest, hasFractions) = (Math.Max(largest, value), hasFractions || !double.IsInteger(value));
        return Share(value, overcast ?? 1) ?? throw refuse(overcast is null && value > 1
            ? "is above 1 and has no unit; settle it with --cover-unit percent, tenths or oktas"
            : $"is not a cover between clear and overcast in {Unit}; --cover-unit names another unit");
    }

    /// <summary>
    /// The same for text, which may have a unit of its own; null where it says that there is no reading.
    /// </summary>
    public double? Fraction(string text, Func<string, Exception> refuse)
    {
        if (IsMissing(text))
        {
            return null;
        }

        var (number, unit) = TypedNumbers.WithUnit(text);
        if (number is { } bare && unit.Length == 0)
        {
            return Fraction(bare, refuse);
        }

        return (number is not { } value ? null
            : OvercastIn(unit) is { } full ? Share(value, full)
            : null) ?? throw refuse("is not a cover between clear and overcast, such as 0.4 or 40%");
    }

    /// <summary>Takes the largest value of a field of which only some cells are read.</summary>
    public void See(double most) => largest = Math.Max(largest, most);

    /// <summary>Some producers write fractions into a field that their format defines as percent.</summary>
    public void WarnIfMislabelled()
    {
        if (overcast == 100 && settings.CoverUnit is null && hasFractions && largest is > 0 and <= 1 + Rounding)
        {
            settings.Warn($"{source}: no cover is above 1%; if they are fractions, give --cover-unit fraction");
        }
    }

    /// <summary>Weather services write these where the sky could not be judged.</summary>
    private bool IsCode(double value) => double.IsInteger(value) && (overcast, value) is
        (8, (>= -9 and < 0) or (>= 10 and <= 15) or 99) or (10, (>= -9 and < 0) or 99) or (100, -1);

    private static double? OvercastIn(string unit) => unit.ToLowerInvariant().Replace(" ", "").Trim('(', ')', '[', ']')
        switch
    {
        "%" or "percent" or "percentage" or "pct" or "0-100" or "wmounit:percent" or "unit:percent"
            or "0.01" or "1e-2" or "1/100" => 100,
        "tenths" or "tenth" or "0-10" or "1/10" => 10,
        "oktas" or "okta" or "octas" or "octa" or "eighths" or "0-8" or "1/8" => 8,
        "fraction" or "0-1" or "0..1" => 1,
        _ => null,
    };

    /// <summary>Nine oktas is a sky that fog hides.</summary>
    private static double? Share(double value, double full) => (full, value / full) switch
    {
        (8, 9.0 / 8) => 1,
        (_, >= -Rounding and <= 1 + Rounding and var share) => share > 0 ? Math.Min(share, 1) : 0,
        _ => null,
    };
}
