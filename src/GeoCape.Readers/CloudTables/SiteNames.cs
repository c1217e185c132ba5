using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.CloudTables;

/// <summary>Finds a site by the name that a table of cloud gives it.</summary>
internal sealed class SiteNames
{
    private readonly IReadOnlyList<Site> sites;
    private readonly Dictionary<string, int> places;
    private readonly ILookup<string, int> inAnyCase;

    public SiteNames(IReadOnlyList<Site> sites)
    {
        this.sites = sites;
        places = sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        inAnyCase = sites.Index().ToLookup(site => site.Item.Id, site => site.Index, StringComparer.OrdinalIgnoreCase);
        foreach (var (index, site) in sites.Index())
        {
            // As `forecast` prints it.
            places.TryAdd(CsvCells.Inert(site.Id), index);
        }
    }

    public int? Find(string name) => places.TryGetValue(name, out var site) ? site : null;

    /// <summary>
    /// The site of a wide table's column, headed "bay", "bay (%)" or "bay_cloud_cover", and its unit.
    /// </summary>
    public (int Site, string Unit)? OfColumn(Heading heading)
    {
        var text = heading.Text;
        if (FindHeading(text) is { } exact)
        {
            return (exact, heading.Unit.Length > 0 && !text.Contains(heading.Unit) ? heading.Unit : "");
        }

        if (heading.Unit.Length > 0 && text.LastIndexOf(heading.Unit, StringComparison.Ordinal) is > 0 and var unit)
        {
            text = text[..unit].TrimEnd(' ', '_', '(', '[');
        }

        var site = FindHeading(text);
        for (var cut = 1; site is null && cut < Math.Min(text.Length, 200); cut++)
        {
            site = text[cut] is not ('_' or ' ' or '.' or ':') ? null
                : CloudNames.Total.Contains(Heading.KeyOf(text[cut..])) ? FindHeading(text[..cut])
                : CloudNames.Total.Contains(Heading.KeyOf(text[..cut])) ? FindHeading(text[(cut + 1)..])
                : null;
        }

        return site is null ? null : (site.Value, heading.Unit);
    }

    /// <summary>"; did you mean 'x'?" where a site that has no readings is spelt nearly so.</summary>
    public string Suggest(string name, HashSet<int> found) => Refusal.Suggest(
        name,
        sites.Where((site, index) => !found.Contains(index) && Refusal.IsNear(name, site.Id)).Select(site => site.Id));

    /// <summary>Headings match in any case, unless that is all that tells two sites apart.</summary>
    private int? FindHeading(string name) => Find(name) ?? (inAnyCase[name].ToList() is [var only] ? only : null);
}
