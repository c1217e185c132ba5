using GeoCape.Client.Views;

namespace GeoCape.EndToEnd.Tests.Views;

public sealed class TextTableTests
{
    private static readonly TextTable Table = new(
        2,
        ["name", "state", "gain", "bound"],
        [["bay", "optimal", "1.5", "1.5"], ["gulf-of-california", "paused", "10.25", "11"]])
    {
        Spare = ["bound"],
    };

    [Theory]
    [InlineData(null, "name                state     gain  bound|bay                 optimal    1.5    1.5|"
        + "gulf-of-california  paused   10.25     11")]
    [InlineData(40, "name                state     gain|bay                 optimal    1.5|"
        + "gulf-of-california  paused   10.25")]
    [InlineData(24, "name      state     gain|bay       optimal    1.5|gulf-of-california|          paused   10.25")]
    public void It_drops_spare_columns_before_it_breaks_a_row(int? room, string lines) =>
        Assert.Equal(lines, string.Join('|', Lines(Table, room)));

    [Fact]
    public void Any_table_fits_50_columns_and_loses_no_cell()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var (columns, isProse, serial) = (random.Next(3, 14), seed % 2 == 0, 0);
            var rows = Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, columns).Select(Cell).ToArray()).ToList();

            var lines = Lines(new TextTable(1, rows[0], rows[1..]) { EndsInProse = isProse }, 50);

            Assert.All(lines, line => Assert.InRange(line.Length, 0, 50));
            Assert.Empty(Words(rows.SelectMany(row => row)).Except(Words(lines)));

            string Cell(int column) => isProse && column == columns - 1
                ? string.Join(' ', Enumerable.Range(0, random.Next(1, 20)).Select(_ => Word(12)))
                : Word(column == 0 ? 50 : 20);

            string Word(int longest) => $"{++serial}".PadRight(random.Next(longest + 1), 'x');
        }

        static IEnumerable<string> Words(IEnumerable<string> texts) => texts.SelectMany(text => text.Split(' '));
    }

    private static string[] Lines(TextTable table, int? room) =>
        table.Render(room).TrimEnd().Split(Environment.NewLine);
}
