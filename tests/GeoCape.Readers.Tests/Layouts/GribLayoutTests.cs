using GeoCape.Readers.Tests.Support;
using static GeoCape.Readers.Tests.Layouts.KnownField;

namespace GeoCape.Readers.Tests.Layouts;

/// <summary>One field reads the same from every legal layout that a seed draws, as ecCodes writes it.</summary>
public sealed class GribLayoutTests : IDisposable
{
    private static readonly KnownField[] GribMaps = Array.FindAll(Maps, map => map.Grib is not null);

    private readonly Desk desk = new();

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, NetCdfLayoutTests.Seeds.Count / 4)];

    public void Dispose() => desk.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_field_reads_back(int seed)
    {
        var (random, map) = (new Random(seed), GribMaps[seed % GribMaps.Length]);
        var (scanning, kind, lead) = (16 * random.Next(16), random.Next(3), 6 * random.Next(3));
        var (row, column) = ((scanning & 64) > 0 ? 0 : Rows - 1, (scanning & 128) > 0 ? Columns - 1 : 0);
        var fields = from hour in Enumerable.Range(0, Hours)
                     from member in kind == 0 ? (int?[])[0, 2] : [null]
                     select new Grib2
                     {
                         Size = (Rows, Columns),
                         First = (row, column),
                         Scanning = scanning,
                         Run = Desk.Noon.AddHours(-lead),
                         StepMinutes = 60 * (lead + hour),
                         MeanMinutes = kind == 1 ? 60 : 0,
                         Member = member,
                         Value = (j, i) => Percent(hour, j, i) + (member - 1 ?? 0),
                     };
        desk.Save("plain", Grib2.File(
            [.. fields.Concat(fields.Select(one => one with { LevelType = 214 })).OrderBy(_ => random.Next())]));
        var (places, last) = (map.Places(desk), (Row: Rows - 1 - row, Column: Columns - 1 - column));
        var keys = $"{map.Grib},Ni={Columns},Nj={Rows},scanningMode={scanning},{Corner("First", row, column)}"
            + (map.IsInDegrees || map.Proj.Contains("merc") ? $",{Corner("Last", last.Row, last.Column)}" : "")
            + (map.IsInDegrees ? "" : $",DxInMetres={map.Step},DyInMetres={1.5 * map.Step}");
        desk.Run("grib_set", "-s", keys, "plain", "a");

        map.AssertReadFrom(desk, Path.Combine(desk.Folder, "a"), $"{keys}, kind {kind}");

        string Corner(string name, int j, int i)
        {
            var (lat, lon) = map.IsInDegrees
                ? (map.Y(j), map.X(i))
                : (places[(j * Columns) + i].Lat, places[(j * Columns) + i].Lon);
            return $"latitudeOf{name}GridPoint={lat * 1e6:F0},longitudeOf{name}GridPoint={(lon + 360) % 360 * 1e6:F0}";
        }
    }
}
