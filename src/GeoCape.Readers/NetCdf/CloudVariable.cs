using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.NetCdf;

/// <summary>Chooses the variable that holds total cloud cover.</summary>
internal static class CloudVariable
{
    /// <exception cref="NoCloudException">There is none, or none of the name that the user gives.</exception>
    public static Variable Choose(List<Variable> variables, string? named, string source)
    {
        var chosen = named is null
            ? variables.Where(IsTotal).OrderBy(IsMean).ThenBy(variable => variable.Shape.Count(size => size > 1))
                .ThenByDescending(IsStandard).FirstOrDefault()
            : variables.Find(variable => variable.Name == named)
                ?? variables.Find(variable => variable.Name.Equals(named, StringComparison.OrdinalIgnoreCase));
        return chosen ?? throw new NoCloudException(
            source,
            (named is null
                ? "no variable holds total cloud cover"
                : $"no variable is named {TerminalText.Quote(named)}")
                + CloudNames.Offer(variables
                    .Where(variable => CloudNames.IsAboutCloud(variable.Name + variable.Text("long_name")))
                    .Select(variable => variable.Name)));
    }

    public static bool IsMean(Variable variable) =>
        variable.Text("cell_methods").Contains("time: mean") || variable.Name.Contains("Average")
        || variable.Text("GRIB_stepType") == "avg";

    private static bool IsStandard(Variable variable) => variable.Text("standard_name") == "cloud_area_fraction";

    /// <summary>Converters from GRIB call each layer "Total cloud cover" too, and put the level beside it.</summary>
    private static bool IsTotal(Variable variable)
    {
        var (key, title) = (Heading.KeyOf(variable.Name), Heading.KeyOf(variable.Text("long_name")));
        var isCalledSo = IsStandard(variable) || CloudNames.Total.Contains(key) || CloudNames.Total.Contains(title)
            || Array.Exists(["tcdc", "totalcloudcover", "totalcloudfraction", "totalcloudarea"], start =>
                key.StartsWith(start, StringComparison.Ordinal) || title.StartsWith(start, StringComparison.Ordinal));
        return isCalledSo && !CloudNames.IsPartial(
            $"{variable.Name} {variable.Text("long_name")} {variable.Text("level")} "
                + $"{variable.Text("GRIB_typeOfLevel")}");
    }
}
