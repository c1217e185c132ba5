using System.Text.RegularExpressions;
using GeoCape.Readers.NetCdf.Files;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>What statistic a variable is, by its <c>cell_methods</c> or what a converter from GRIB has left.</summary>
internal static partial class CellMethods
{
    public static bool IsMean(Variable variable) => InTime(variable).Contains("mean")
        || variable.Text("GRIB_stepType") == "avg" || variable.Text("Grib_Statistical_Interval_Type") == "Average";

    public static bool IsAtPoint(Variable variable) => InTime(variable) is ["point"];

    /// <summary>Whether it is a value to expect, rather than a spread, an extreme or a quantile.</summary>
    public static bool IsExpectation(Variable variable) =>
        Of(variable).All(one => one.Groups["method"].Value is "point" or "mean" or "average" or "nearest" or "mode")
        && variable.Text("GRIB_stepType") is "" or "instant" or "avg"
        && variable.Text("GRIB_dataType") is not ("es" or "ep" or "ses" or "ea" or "ef" or "efi" or "sot");

    private static List<string> InTime(Variable variable) =>
    [
        .. Of(variable).Where(one => one.Groups["name"].Captures.Any(name => OfTime().IsMatch(name.Value)))
            .Select(one => one.Groups["method"].Value),
    ];

    private static MatchCollection Of(Variable variable) =>
        Method().Matches(Remark().Replace(variable.Text("cell_methods").ToLowerInvariant(), " "));

    [GeneratedRegex(@"\b(?!comment:|interval:)(?>(?<name>\w+): *)+(?<method>\w+)\b(?!:)")]
    private static partial Regex Method();

    [GeneratedRegex(@"\([^(]*\)")]
    private static partial Regex Remark();

    [GeneratedRegex("^t$|time|^step$|^forecast_period$")]
    private static partial Regex OfTime();
}
