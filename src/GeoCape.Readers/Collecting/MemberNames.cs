using System.Globalization;
using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Collecting;

/// <summary>
/// Finds the total cover among the names of columns or series, where each member and each model may have its own:
/// cloud_cover, cloud_cover_member01, cloud_cover_member01_icon_seamless.
/// </summary>
internal static partial class MemberNames
{
    /// <returns>The place of each name to read, its member's number and its model.</returns>
    /// <exception cref="BadInputException">There are several models, and the user has not said what to do.</exception>
    public static List<(int Index, int? Member, string? Model)> Among(
        IReadOnlyList<string> names, ReadSettings settings, string source)
    {
        var all = names.Select((name, index) => (Index: index, Member: NumberIn(name), Stem: WithoutMember(name)))
            .ToList();
        var wanted = settings.Variable ?? CloudNames.Total.FirstOrDefault(key =>
            all.Exists(one => Heading.KeyOf(one.Stem) == key));
        var found = wanted is null
            ? all.FindAll(one => OfModel().IsMatch(one.Stem) && !CloudNames.IsPartial(one.Stem))
            : all.FindAll(one => Heading.KeyOf(NumberIn(wanted) is null ? one.Stem : names[one.Index]) is [_, ..] key
                && key == Heading.KeyOf(wanted));
        var models = found.Select(one => one.Stem).DistinctBy(Heading.KeyOf).ToList();
        var hasMembers = found.Exists(one => one.Member is not null);
        if (models.Count > 1 && !hasMembers && !settings.IsEnsemble)
        {
            throw Refusal.Of(source, $"it holds several models; --ensemble averages them{CloudNames.Offer(models)}");
        }

        // An ensemble has its control run under the plain name.
        return found.ConvertAll(one =>
            (one.Index, hasMembers ? one.Member ?? 0 : (int?)null, models.Count > 1 ? one.Stem : null));
    }

    public static string WithoutMember(string name) => Member().Replace(name, "");

    /// <summary>Null where the name is not that of a member.</summary>
    public static int? NumberIn(string name) => Member().Match(name) is { Success: true } found
        ? int.Parse(found.Groups["number"].ValueSpan, CultureInfo.InvariantCulture)
        : null;

    [GeneratedRegex(
        "(^|[ _./-])(member|mem|mbr|ens|ensemble|realization)[ _-]?(?<number>[0-9]{1,4})(?![0-9a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Member();

    /// <summary>Open-Meteo appends a model's name, of two parts or more; but also older runs and levels.</summary>
    [GeneratedRegex("^cloud_?cover_(?!previous_|mean|[0-9])[a-z][a-z0-9]*_[a-z0-9_]+$")]
    private static partial Regex OfModel();
}
