using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.CloudTables;

/// <summary>A long table's columns of cover: one, one for each member, or an airport's layers.</summary>
internal sealed class CoverColumns
{
    public static readonly Column Cover = new("cover", CloudNames.Total);

    private readonly SkyReports? reports;
    private readonly List<(Column Column, CoverScale Scale, int? Member, string? Model)> columns = [];
    private readonly Dictionary<(Origin, int), Origin> origins = [];

    public CoverColumns(Table table, ReadSettings settings)
    {
        if (settings.Variable is null && (reports = SkyReports.In(table)) is not null)
        {
            Description = "the greatest layer of each report";
            return;
        }

        var found = MemberNames.Among(NamesIn(table.Headings), settings, table.Source);
        if (found.Exists(one => one.Member is not null || one.Model is not null) || !HasPlain(table.Headings, settings))
        {
            foreach (var (index, member, model) in found)
            {
                var column = new Column(table.Headings[index].Text);
                table.Use(column, index);
                Add(column, member, model);
            }
        }
        else if (settings.Variable is { } named)
        {
            table.Use(Cover, table.IndexOf(named));
            Add(Cover, null, null);
        }
        else
        {
            table.Use(Cover);
            Add(Cover, null, null);
        }

        Description = columns is [var (first, scale, _, _), ..]
            ? $"the column {TerminalText.Quote(table.HeadingOf(first)!.Text)} in {scale.Unit}"
            : throw new NoCloudException(table.Source, "its columns of layers hold no codes such as FEW, SCT or BKN");

        void Add(Column column, int? member, string? model) =>
            columns.Add((column, new CoverScale(table.UnitOf(column), settings, table.Source), member, model));
    }

    public string Description { get; }

    /// <summary>Whether the rows are airports' reports.</summary>
    public bool AreReports => reports is not null;

    public static bool AreIn(Heading[] header, ReadSettings settings) => HasPlain(header, settings)
        || (settings.Variable is null && SkyReports.MayBeIn(header))
        || (header.Any(heading => settings.Variable is not null || CloudNames.IsAboutCloud(heading.Text))
            && MemberNames.Among(NamesIn(header), settings with { IsEnsemble = true }, "").Count > 0);

    /// <summary>A row's covers; none for a report that says nothing of the sky.</summary>
    public IEnumerable<(double? Cover, Origin Origin)> Read(Table.Row row, Origin origin)
    {
        if (reports?.CoverOf(row) is { } seen)
        {
            yield return (seen, Shared(origin, -1, () => origin with { IsObserved = true }));
        }

        foreach (var (index, (column, scale, member, model)) in columns.Index())
        {
            yield return (
                scale.Fraction(row[column], cause => row.Refuse(column, cause)),
                (member, model) is (null, null)
                    ? origin
                    : Shared(origin, index, () => origin with { Member = member, Family = model }));
        }
    }

    public void WarnIfMislabelled() => columns.ForEach(column => column.Scale.WarnIfMislabelled());

    private static bool HasPlain(Heading[] header, ReadSettings settings) => settings.Variable is { } named
        ? header.Any(heading => heading.Text == named || (heading.Key != "" && heading.Key == Heading.Of(named).Key))
        : Cover.IsIn(header);

    private static string[] NamesIn(Heading[] header) => Array.ConvertAll(header, heading =>
        heading.Unit != "" && heading.Text.LastIndexOf(heading.Unit, StringComparison.Ordinal) is > 0 and var unit
            ? heading.Text[..unit].TrimEnd(' ', '_', '(', '[')
            : heading.Text);

    /// <summary>Millions of readings refer to a few origins.</summary>
    private Origin Shared(Origin origin, int column, Func<Origin> make) =>
        origins.GetValueOrDefault((origin, column)) ?? (origins[(origin, column)] = make());
}
