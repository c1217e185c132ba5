using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Tests.NetCdf;
using GeoCape.Readers.Tests.Support;
using static GeoCape.Readers.Tests.Layouts.KnownField;

namespace GeoCape.Readers.Tests.Layouts;

/// <summary>One field reads the same from every legal layout that a seed draws, as ncgen writes it.</summary>
public sealed class NetCdfLayoutTests : IDisposable
{
    private readonly Desk desk = new();

    /// <summary>GEOCAPE_LAYOUTS makes a longer run of the same sequence.</summary>
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(
        0, int.TryParse(Environment.GetEnvironmentVariable("GEOCAPE_LAYOUTS"), out var count) ? count : 66)];

    public void Dispose() => desk.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_field_reads_back(int seed)
    {
        var (random, map) = (new Random(seed), Maps[seed % Maps.Length]);
        var format = Any("classic", "64-bit offset", "cdf5", "netCDF-4", "netCDF-4", "netCDF-4");
        var (rows, columns, hours) = (Order(Rows), Order(Columns), Order(Hours));
        var sizes = new Dictionary<string, int> { ["j"] = Rows, ["i"] = Columns, ["t"] = Hours, ["one"] = 1 };
        if (Any(true, false))
        {
            sizes[Any("member", "realization")] = 2;
        }

        var order = sizes.Keys.OrderBy(_ => random.Next()).ToArray();
        var (type, packing, pack) = Any<(string, string, Func<int, double>)>(
            ("float", "units=\"%\"", percent => percent),
            ("double", "units=\"1\"", percent => percent / 100.0),
            ("short", "units=\"%\" scale_factor=0.01f add_offset=50.f valid_min=0.f", percent => 100 * (percent - 50)),
            ("byte", "units=\"percent\" _Unsigned=\"True\" scale_factor=0.5", percent => (sbyte)(2 * percent)),
            ("float", "units=\"%\" scale_factor=100.f valid_range=0.f,1.f", percent => percent / 100.0));
        var values = Variable.Indices([.. order.Select(name => sizes[name])]).Select(index =>
        {
            var at = order.Zip(index).ToDictionary();
            var member = at.Keys.FirstOrDefault(name => name.Length > 3) is { } key ? (2 * at[key]) - 1 : 0;
            return pack(Percent(hours[at["t"]], rows[at["j"]], columns[at["i"]]) + member);
        });
        var (name, naming) = Any(
            ("tcc", ""), ("v", "standard_name=\"cloud_area_fraction\""), ("v", "long_name=\"Total Cloud Cover\""));
        var storage = format != "netCDF-4" ? "" : $"_ChunkSizes={Join(order.Select(d => 1 + random.Next(sizes[d])))} "
            + $"{Any("", "_DeflateLevel=1")} {Any("", "_Shuffle=\"true\"")} {Any("", "_Fletcher32=\"true\"")} "
            + (random.Next(8) == 0 ? "_Endianness=\"big\"" : "");
        var shape = $"({Join(order)})";
        Cdl[] decoys =
        [
            new($"float cloud{shape}", "standard_name=\"low_type_cloud_area_fraction\"", "0"),
            new($"float tcc_sd{shape}", "long_name=\"Total Cloud Cover\"", "0"),
            new($"float clt{shape}", "cell_methods=\"t: maximum\"", "0"),
        ];
        Cdl[] axes = [.. Times(random, hours), .. Axes(random, map, rows, columns)];
        var cloud = new Cdl(
            $"{type} {name}{shape}",
            $"{packing} {naming} {Any("", storage)} {(map.Cf == "" ? "" : "grid_mapping=\"crs\"")}",
            Join(values));
        var dimensions = $"dimensions: ends = 2; {string.Concat(sizes.Select(d => $"{d.Key} = {d.Value}; "))}";
        var other = "group: a { dimensions: t = 3; "
            + Cdl.Of([new("int t(t)", "units=\"days since 2001-01-01\" standard_name=\"time\"", "1,2,3")]) + " }";
        var cdl = (format == "netCDF-4" ? random.Next(3) : 0) switch
        {
            0 => $"{dimensions} {Cdl.Of([.. decoys.Concat(axes).Append(cloud).OrderBy(_ => random.Next())])}",
            1 => $"{other} group: b {{ {dimensions} {Cdl.Of([.. decoys, cloud, .. axes])} }}",
            _ => $"{dimensions} {Cdl.Of(axes)} {other} group: b {{ group: c {{ {Cdl.Of([.. decoys, cloud])} }} }}",
        };

        map.AssertReadFrom(desk, NetCdfTests.Write(desk, cdl, format), $"{format}: {cdl}");

        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        int[] Order(int count) => [.. Any(Enumerable.Range(0, count), Enumerable.Range(0, count).Reverse())];
    }

    private static string Join<T>(IEnumerable<T> items) => string.Join(',', items);

    private static Cdl[] Times(Random random, int[] hours)
    {
        const string Today = "units=\"hours since 2026-05-12\"", Run = "standard_name=\"forecast_reference_time\"";
        return random.Next(6) switch
        {
            0 => [new("double t(t)", Today, From(12))],
            1 => [new("int t(t)", "units=\"minutes since 2026-05-12 06:00 -600\"", Join(hours.Select(h => 60 * h)))],
            2 => [new("int start", $"{Today} {Run}", "6"), new("int t(t)", "units=\"hours\"", From(6))],
            3 =>
            [
                new("int issued(t)", Today, From(0)), new("int t(t)", $"{Today} standard_name=\"time\"", From(12)),
                new("int lead(one)", "units=\"hours\" standard_name=\"forecast_period\"", "12"),
            ],
            4 =>
            [
                new("int t(t)", $"{Today} bounds=\"t_ends\"", From(13)),
                new("int t_ends(t,ends)", "", Join(hours.Select(hour => $"{12 + hour},{13 + hour}"))),
            ],
            _ => [new("int time(one)", Today, "0"), new("int step(t)", "units=\"hours\"", From(12))],
        };

        string From(int first) => Join(hours.Select(hour => first + hour));
    }

    private static Cdl[] Axes(Random random, KnownField map, int[] rows, int[] columns)
    {
        var (ys, xs) = (rows.Select(map.Y), columns.Select(map.X));
        if (map.Cf == "")
        {
            var turn = 360 * random.Next(2);
            return
            [
                new("float j(j)", "units=\"degrees_north\"", Join(ys)),
                new("float i(i)", "units=\"degree_E\"", Join(xs.Select(x => Math.IEEERemainder(x, 360) + turn))),
            ];
        }

        var crs = new Cdl("int crs", map.Cf, "0");
        var (unit, size) = map.IsInDegrees ? ("degrees", 1)
            : random.Next(2) == 0 ? ("m", 1)
            : map.Proj.Contains("geos") ? ("rad", 35_786_023) : ("km", 1000);
        var (north, east) = map.IsInDegrees
            ? ("grid_latitude", "grid_longitude")
            : ("projection_y_coordinate", "projection_x_coordinate");
        return
        [
            crs,
            new("double lat(j)", $"standard_name=\"{north}\" units=\"{unit}\"", Join(ys.Select(y => y / size))),
            new("double lon(i)", $"standard_name=\"{east}\" units=\"{unit}\"", Join(xs.Select(x => x / size))),
            new("float centre", "standard_name=\"latitude\"", "0"),
        ];
    }

    /// <summary>One variable in the language of ncgen. Its attributes are parted by spaces.</summary>
    private sealed record Cdl(string Head, string Attributes, string Data)
    {
        public string Name => Head.Split(' ', '(')[1];

        public static string Of(Cdl[] variables) =>
            $"variables: {string.Concat(variables.Select(one => one.Declaration()))} "
            + $"data: {string.Concat(variables.Select(one => $"{one.Name} = {one.Data}; "))}";

        private string Declaration() => $"{Head}; " + string.Concat(
            System.Text.RegularExpressions.Regex.Matches(Attributes, "\\w+=(\"[^\"]*\"|\\S+)")
                .Select(attribute => $"{Name}:{attribute}; "));
    }
}
