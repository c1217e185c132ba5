using GeoCape.Core;

namespace GeoCape.Readers.Tables;

/// <summary>Lays named values out as a table, so that a map's properties are read as a table's columns are.</summary>
internal static class PropertyTable
{
    private const int MostColumns = 1000;

    /// <param name="source">Names the file.</param>
    /// <param name="rowWord">What messages call an item; they count from 1.</param>
    /// <param name="items">Each one's values by name.</param>
    public static Table Of(string source, string rowWord, IReadOnlyList<List<(string Name, string Value)>> items)
    {
        // Features that were drawn at different times spell one property in several ways.
        string[] names =
        [
            .. items.SelectMany(item => item.Select(value => value.Name)).Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        if (names.Length > MostColumns)
        {
            throw Refusal.Of(source, $"more kinds of property than the limit of {MostColumns:N0}");
        }

        var places = names.Index()
            .ToDictionary(name => name.Item, name => name.Index, StringComparer.OrdinalIgnoreCase);
        var rows = items.Select((item, index) =>
        {
            var cells = Array.ConvertAll(names, _ => "");
            foreach (var (name, value) in item.Where(value => cells[places[value.Name]] == ""))
            {
                cells[places[name]] = Record.Tidy(value);
            }

            return new Record(index + 1, cells);
        });
        var sheet = new Sheet(source, rows) { RowWord = rowWord, HasOnlyData = true };
        return new Table(sheet, new Record(0, Array.ConvertAll(names, Record.Tidy)), []);
    }
}
