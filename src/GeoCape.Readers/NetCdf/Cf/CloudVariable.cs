using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>Chooses the variable that holds total cloud cover.</summary>
internal static partial class CloudVariable
{
    /// <returns>One; or several that are members of an ensemble.</returns>
    /// <exception cref="NoCloudException">There is none, or none of the name that the user gives.</exception>
    /// <exception cref="BadInputException">There are several, or it cannot be placed in space and time.</exception>
    public static List<CloudField> Choose(List<Variable> variables, ReadSettings settings, string source)
    {
        var candidates = settings.Variable is { } named ? Named(variables, named) : Totals(variables);
        if (candidates is [])
        {
            throw new NoCloudException(
                source,
                (settings.Variable is null
                    ? "no variable holds total cloud cover"
                    : $"no variable is named {TerminalText.Quote(settings.Variable)}")
                    + CloudNames.Offer(variables
                        .Where(variable => CloudNames.IsAboutCloud(variable.Name + variable.Text("long_name")))
                        .Select(variable => variable.Path)));
        }

        var (fields, failures) = (new List<CloudField>(), new List<(Variable Variable, string Cause)>());
        foreach (var variable in candidates)
        {
            try
            {
                fields.Add(new CloudField(variable, variables, settings));
            }
            catch (NotSupportedException unplaced)
            {
                failures.Add((variable, unplaced.Message));
            }
        }

        // A statistic of the whole image does not stand in for an image that cannot be read.
        var best = fields.GroupBy(Rank).MinBy(alike => alike.Key)?.ToList();
        if (failures.OrderByDescending(one => one.Variable.Length).ToList() is [var (failed, cause), ..]
            && (best is null || (best[0].Place.Dimensions is [] && failed.Shape.Count(size => size > 1) > 1)))
        {
            throw Refusal.Of($"{source}: variable {TerminalText.Quote(failed.Path)}", cause);
        }

        var paths = best!.ConvertAll(field => field.Variable.Path);
        return settings.IsEnsemble || paths.DistinctBy(path => MemberNames.WithoutMember(path).Trim('/')).Count() == 1
            ? best
            : throw Refusal.Of(source, $"several variables hold total cloud cover{CloudNames.Offer(paths)}");
    }

    /// <summary>The lowest is the best: a grid, an amount, an instant, and one that says what it is.</summary>
    private static (bool, bool, bool, bool, bool, bool, int) Rank(CloudField field) => (
        field.Place.Dimensions is [],
        field.Mask is not null,
        CellMethods.IsMean(field.Variable),
        field.HasMembers,
        field.Variable.Text("standard_name") is not ("cloud_area_fraction" or "cloud_binary_mask"),
        field.Mask is null ? IsVague(field.Variable) : !MaskTitle().IsMatch(WordsOf(field.Variable)),
        field.Mask?.Classes ?? 0);

    private static List<Variable> Named(List<Variable> variables, string name) =>
        ((Predicate<Variable>[])[
            one => one.Path == name.TrimStart('/'),
            one => one.Name == name,
            one => MemberNames.WithoutMember(one.Name).Equals(name, StringComparison.OrdinalIgnoreCase),
        ]).Select(variables.FindAll).FirstOrDefault(found => found is not []) ?? [];

    private static List<Variable> Totals(List<Variable> variables)
    {
        var ancillary = variables.SelectMany(variable => variable.Text("ancillary_variables").Split(' ')).ToHashSet();
        return variables.FindAll(variable => CellMethods.IsExpectation(variable)
            && (!ancillary.Contains(variable.Name) || variable.Text("standard_name") != "")
            && (CloudMask.Of(variable) is { } mask ? IsMask(variable, mask) : IsTotal(variable))
            && !IsOfOneLevel(variable, variables));
    }

    private static bool IsMask(Variable variable, CloudMask mask) =>
        !variable.Text("standard_name").Contains("status_flag") && !CloudNames.IsPartial(variable.Name)
        && (mask.IsOfCloud || MaskTitle().IsMatch(WordsOf(variable)))
        && !QualityTitle().IsMatch(WordsOf(variable));

    private static bool IsTotal(Variable variable)
    {
        var (standard, title) = (variable.Text("standard_name"), variable.Text("long_name"));
        var isStandard = standard == "cloud_area_fraction";
        string[] names = [MemberNames.WithoutMember(variable.Name), title, standard];

        // Any other standard name, or a modifier such as standard_error, says that it is something else.
        var isCalledSo = isStandard || ((standard is "" or "unknown" || IsTotal(standard)) && names.Any(IsTotal)
            && (CoverScale.IsUnit(variable.Text("units")) || !IsVague(variable)));

        // Converters from GRIB call each layer "Total cloud cover" too, and put the level beside it.
        string[] levels = ["level", "level_type", "level_desc", "GRIB_typeOfLevel", "Grib2_Level_Desc"];
        return isCalledSo && !levels.Select(variable.Text).Append(variable.Path).Any(CloudNames.IsPartial)
            && !(isStandard && title.Contains("total", StringComparison.OrdinalIgnoreCase)
                ? CloudNames.IsStatistic(title)
                : CloudNames.IsPartial(title));

        static bool IsTotal(string name) =>
            CloudNames.Total.Contains(Heading.Of(name).Key) || TotalTitle().IsMatch(CloudNames.Words(name));
    }

    /// <summary>Whether a coordinate makes it one layer, or one quantile.</summary>
    private static bool IsOfOneLevel(Variable variable, List<Variable> variables)
    {
        var coordinates = new Coordinates(variable, variables);
        return coordinates.All.Where(coordinates.IsOwn).Any(one =>
            (one.Text("units") is "Pa" or "hPa" or "mb" or "mbar" or "millibar" or "millibars"
                && one.Dimensions.Any(variable.Dimensions.Contains))
            || Heading.KeyOf(one.Name) is "percentile" or "quantile" or "threshold");
    }

    private static bool IsVague(Variable variable) => Heading.KeyOf(variable.Name) is "cover" or "cloud" or "clouds";

    private static string WordsOf(Variable variable) =>
        CloudNames.Words($"{variable.Name} {variable.Text("long_name")} {variable.Text("standard_name")}");

    [GeneratedRegex(@"^(tcc|tcdc(clm|eatm)?|clct|clt)\b|\btotal cloud (cover(age)?|fraction|area|amount)\b"
        + @"|^cloud area fraction assuming .*overlap$")]
    private static partial Regex TotalTitle();

    [GeneratedRegex(@"\b(cloud|clear sky)( binary)? ?mask\b")]
    private static partial Regex MaskTitle();

    [GeneratedRegex(@"\b(quality|qa|qc|dqf|status|conditions|tests?|testlist\d*)\b")]
    private static partial Regex QualityTitle();
}
