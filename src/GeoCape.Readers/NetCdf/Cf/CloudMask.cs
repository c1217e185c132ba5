using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.NetCdf.Files;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>Turns the classes of a mask into cover, by its <c>flag_meanings</c>.</summary>
internal sealed partial class CloudMask
{
    private readonly List<(long Bits, double Value, string Meaning)> classes;
    private readonly bool hasBits;

    private CloudMask(List<(long Bits, double Value, string Meaning)> classes, bool hasBits) =>
        (this.classes, this.hasBits) = (classes, hasBits);

    /// <summary>Whether its classes tell cloud from clear sky.</summary>
    public bool IsOfCloud => classes.Exists(one => CoverOf(one.Meaning) == 1)
        && classes.Exists(one => CoverOf(one.Meaning) == 0);

    public int Classes => classes.Count;

    /// <summary>Null for a variable of amounts.</summary>
    public static CloudMask? Of(Variable variable)
    {
        var numbers = new StoredNumbers(variable);
        var meanings = variable.Text("flag_meanings").Split([' ', ',', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var bits = Array.ConvertAll(variable.Numbers("flag_masks"), numbers.Unsigned);
        var values = variable.Numbers("flag_values") is [_, ..] own ? Array.ConvertAll(own, numbers.Unsigned) : bits;
        if (meanings is [] && variable.Text("standard_name") == "cloud_binary_mask")
        {
            (meanings, values, bits) = (["clear", "cloudy"], [0, 1], []);
        }

        // Classes with no meanings stay classes, so that they are refused and not read as amounts.
        return values is [] && meanings is [] ? null : new CloudMask(
            values.Length != meanings.Length ? [] : [.. meanings.Select((meaning, at) =>
                (at < bits.Length ? (long)bits[at] : -1, values[at], meaning))],
            bits is not []);
    }

    /// <param name="value">A pixel, as its file stores it.</param>
    /// <returns>Null for no data.</returns>
    /// <exception cref="NotSupportedException">Its class is not known to be cloudy or clear.</exception>
    public double? Cover(double value)
    {
        var own = classes.FindAll(one => (hasBits ? (long)value & one.Bits : value) == one.Value);
        var covers = own.ConvertAll(one => CoverOf(one.Meaning)).FindAll(cover => cover is not null);
        return covers.Contains(double.NaN) ? null
            : covers.Count > 0 ? covers.Max()
            : hasBits && classes.Exists(one => CoverOf(one.Meaning) == 1) ? 0
            : own is [var unknown, ..] ? throw new NotSupportedException(
                $"its class {TerminalText.Quote(unknown.Meaning)} is not known to be cloudy or clear")
            : classes is [] ? throw new NotSupportedException("its flag_meanings do not name each of its flag_values")
            : null;
    }

    /// <summary>Probably clear is clear and probably cloudy is cloudy, as in NOAA's binary mask.</summary>
    /// <returns>NaN for no data, and null for a meaning that is not known.</returns>
    private static double? CoverOf(string meaning)
    {
        var words = CloudNames.Words(meaning);
        var (isClear, isCloudy) = (Clear().IsMatch(words), Cloudy().IsMatch(Clear().Replace(words, "")));
        return isCloudy && !isClear ? (Partly().IsMatch(words) ? 0.5 : 1)
            : isClear && !isCloudy ? 0
            : NoData().IsMatch(words) ? double.NaN
            : !isCloudy && Ground().IsMatch(words) ? 0
            : null;
    }

    [GeneratedRegex(@"\b((?<!\bnot )clear(sky)?|cloud ?(free|less)|(no|not|non) ?cloud[sy]?|cloud shadows?)\b")]
    private static partial Regex Clear();

    [GeneratedRegex(
        @"\b(cloud(s|y|ed)?|overcast|not clear|cirrus|cumulus|stratus|fog|opaque|semi ?transparent|dust)\b")]
    private static partial Regex Cloudy();

    [GeneratedRegex(@"\b(partly|partial(ly)?|fractional|broken)\b")]
    private static partial Regex Partly();

    [GeneratedRegex(@"\b(no ?data|(no|not|non|un) ?(processed|defined|classified|determined|retrieval|available)"
        + @"|unknown|missing|fill|invalid|bad|error|space|off (the )?(earth|dis[ck])|outside)\b")]
    private static partial Regex NoData();

    [GeneratedRegex(@"\b(snow|sea ice)\b")]
    private static partial Regex Ground();
}
