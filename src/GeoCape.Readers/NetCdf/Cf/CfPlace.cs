using System.Runtime.InteropServices;
using System.Security.Cryptography;
using GeoCape.Core;
using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Sampling;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>
/// Says where a variable's values lie: by latitudes and longitudes, or by the axes of a map. Whatever cannot be
/// settled throws <see cref="NotSupportedException"/>.
/// </summary>
internal sealed class CfPlace
{
    private readonly Variable cloud, north, east;
    private readonly Coordinates coordinates;

    /// <summary>Null where <see cref="north"/> and <see cref="east"/> are true latitudes and longitudes.</summary>
    private readonly GridMapping? map;

    public CfPlace(Variable cloud, Coordinates coordinates)
    {
        (this.cloud, this.coordinates, map) = (cloud, coordinates, GridMapping.Of(cloud, coordinates));
        IsSeenFromSpace = map?.IsGeostationary == true;
        var (lat, lon) = (Degrees("north", "latitude", "lat"), Degrees("east", "longitude", "lon"));
        var (y, x) = (MapAxis("y", "latitude", "lat"), MapAxis("x", "longitude", "lon"));
        if (y is not null && x is not null && (IsSeenFromSpace || lat is null || lon is null))
        {
            (north, east) = (y, x);
        }
        else
        {
            (north, east, map) = (lat ?? throw Lacks("latitude"), lon ?? throw Lacks("longitude"), null);
        }

        // A position may be repeated along a dimension of one time.
        var along = Enumerable.Range(0, cloud.Shape.Length)
            .Where(dimension => coordinates.Has(north, dimension) || coordinates.Has(east, dimension));
        Dimensions = [.. along.Where(dimension => cloud.Shape[dimension] > 1)];
        if (cloud.Dimensions.Where((_, at) => cloud.Shape[at] > 1).CountBy(one => one).Any(one => one.Value > 1))
        {
            throw new NotSupportedException("two of its dimensions cannot be told apart");
        }

        static NotSupportedException Lacks(string name) =>
            new($"it has no {name}, nor a grid_mapping with an x and a y axis");
    }

    /// <summary>The dimensions of place, by their order in the variable.</summary>
    public int[] Dimensions { get; }

    public bool IsSeenFromSpace { get; }

    /// <summary>Cells count along <see cref="Dimensions"/>, the last running fastest.</summary>
    /// <returns>A key that is equal for equal grids, and a way to make the grid.</returns>
    public (string Key, Func<IGrid> Make) Grid(double reachKm)
    {
        int[] size = [.. Dimensions.Select(dimension => cloud.Shape[dimension])];
        var hasAxes = size.Length == 2 && north.Length * east.Length == (double)size[0] * size[1]
            && north.Length > 1 && east.Length > 1;
        if (hasAxes && north.Length * east.Length > int.MaxValue)
        {
            throw new NotSupportedException($"its grid has more points than the limit of {int.MaxValue:N0}");
        }

        var (ys, xs) = (map?.Positions(north, false) ?? Read(north), map?.Positions(east, true) ?? Read(east));
        if (!hasAxes)
        {
            (ys, xs) = (coordinates.Spread(north, ys, Dimensions), coordinates.Spread(east, xs, Dimensions));
            return (KeyOf($"{size.LastOrDefault()}", ys, xs), () => size.Length > 1 ? new CurvedGrid(ys, xs, size[^1])
                : ys.Length > Limits.Scenes ? new CurvedGrid(ys, xs, 0)
                : new Stations(ys, xs, reachKm));
        }

        var isInDegrees = map is null || map.IsRotated;
        if (!ys.All(value => Math.Abs(value) <= (isInDegrees ? 90.001 : 1e9))
            || !xs.All(value => Math.Abs(value) <= (isInDegrees ? 720 : 1e9)))
        {
            throw new NotSupportedException("its coordinates have gaps, or are not on the globe");
        }

        var isByRow = coordinates.Has(north, Dimensions[0]);
        var (yEnds, xEnds) = (Ends(north), Ends(east));
        return (KeyOf($"{isByRow} {map?.Key}", ys, xs, yEnds ?? [], xEnds ?? []), () =>
            map is null ? new LatLonGrid(ys, xs, CellOf, yEnds, xEnds)
            : map.IsRotated ? new ProjectedGrid(map.Projection(), new LatLonGrid(ys, xs, CellOf).CellAt)
            : ProjectedGrid.Flat(map.Projection(), ys, xs, CellOf));

        int CellOf(int row, int column) => isByRow ? (row * xs.Length) + column : (column * ys.Length) + row;

        double[]? Ends(Variable axis) =>
            map is null && coordinates.BoundsOf(axis) is { } ends ? Read(ends, axis) : null;
    }

    private static string KeyOf(string kind, params double[][] arrays) => kind + string.Concat(
        arrays.Select(values => Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan())))));

    private static double[] Read(Variable angles, Variable? withUnit = null) =>
        (withUnit ?? angles).Text("units").StartsWith("rad", StringComparison.Ordinal)
            ? Array.ConvertAll(StoredNumbers.ReadAll(angles), double.RadiansToDegrees)
            : StoredNumbers.ReadAll(angles);

    /// <summary>The true latitude or longitude: by its standard name or its unit, or else by its own name.</summary>
    private Variable? Degrees(string direction, string name, string shortName)
    {
        // On a map, a single position is the satellite's or the centre's, and an axis is the map's own.
        var eligible = coordinates.All.FindAll(one => one.Text("standard_name") is var standard
            && (standard == name || standard is "" or "lat" or "lon" || !standard.Contains('_'))
            && (map is null || one.Shape.Length > 1 || (standard == name && one.Length > 1)
                || (coordinates.IsOwn(one) && !map.IsRotated && !map.IsGeostationary))
            && one.Name != $"r{shortName}");
        var fitting = eligible.FindAll(one => one.Text("standard_name") == name
            || (Heading.KeyOf(one.Text("units")).Replace("degrees", "degree") is var unit
                && (unit == $"degree{direction}" || unit == $"degree{direction[0]}")));
        fitting.AddRange(eligible.Where(one =>
            Heading.KeyOf(one.Name) is var key && (key == name || key == shortName || key == $"nav{shortName}"
                || key == (shortName == "lat" ? "xlat" : "xlong"))
            && Heading.KeyOf(one.Text("units")) is "" or ['d', 'e', 'g', ..] or ['r', 'a', 'd', ..]));
        return fitting.Find(one => one.Length > 1) ?? fitting.FirstOrDefault();
    }

    private Variable? MapAxis(string letter, string name, string shortName)
    {
        var axes = coordinates.All.FindAll(one => map is not null && one.Shape is [> 1]);
        return axes.Find(one => one.Text("standard_name") is var standard
                && (standard == $"grid_{name}"
                    || standard.StartsWith($"projection_{letter}_", StringComparison.Ordinal)))
            ?? axes.Find(one => one.Text("axis").Equals(letter, StringComparison.OrdinalIgnoreCase))
            ?? axes.Find(one => Heading.KeyOf(one.Name) is var key && (key == letter || key == $"n{letter}"
                || (map!.IsRotated && (key == $"r{shortName}" || key == shortName || key == name))));
    }
}
