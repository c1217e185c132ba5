using GeoCape.Core.Forecast;
using GeoCape.Core.Sky;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Tests.Sampling;

public sealed class FootprintTests
{
    [Fact]
    public void The_tree_finds_the_point_that_a_search_of_all_finds()
    {
        var random = new Random(1);
        double[] Some(int count, int most) =>
            [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(-most, most))];
        var (lats, lons) = (Some(3000, 90), Some(3000, 180));
        var tree = new PointTree(lats, lons);

        Assert.All(Some(200, 89).Zip(Some(200, 360), (lat, lon) => (Lat: lat + 0.3, Lon: lon + 0.4)),
            place => Assert.Equal(
            double.DegreesToRadians(lats.Zip(lons).Min(point => Globe.DegreesBetween(point, place))) * Globe.RadiusKm,
            tree.Nearest(place.Lat, place.Lon).Km,
            0.01));
    }

    /// <summary>From 0 to 60 N, the part north of 30 N has (sin 60 - sin 30) / sin 60 of the area.</summary>
    [Fact]
    public void An_outline_is_shared_out_by_area_on_the_sphere()
    {
        var shares = AreaShares.Of(
            [new([Box(0, 60, 179, 183)])],
            new LatLonGrid([15, 45], [175, -175], (row, column) => (2 * row) + column));

        var north = 1 - (0.5 / Math.Sin(Math.PI / 3));
        Assert.Equal(0.25 * (1 - north), shares[0], 1e-9);
        Assert.Equal(0.75 * north, shares[3], 1e-9);
    }

    [Fact]
    public void Holes_and_parts_count_alike_on_a_grid_that_only_lists_its_cells()
    {
        OutlinePart[] outline = [new([Box(-1, 1, 0, 2), Box(-0.5, 0.5, 0.5, 1.5)]), new([Box(-0.5, 0.5, 2.5, 3.5)])];

        var shares = AreaShares.Of(outline, new CurvedGrid([-1, -1, 1, 1], [1, 3, 1, 3], 2));

        Assert.Equal(0.75, shares[0] + shares[2], 0.002);
        Assert.Equal(0.125, shares[1], 0.002);
    }

    [Fact]
    public void An_outline_that_lies_mostly_outside_the_grid_is_not_reached()
    {
        Site[] sites = [Area(Box(0, 1, 1, 1.8)), Area(Box(0, 1, 1.2, 3))];

        Assert.Equal(
            [0], new Footprints(sites, new LatLonGrid([0, 1], [0, 1], (row, column) => (2 * row) + column)).Reached);
    }

    private static Site Area((double Lat, double Lon)[] ring) =>
        new("a", ring[0].Lat, ring[0].Lon) { Outline = [new([ring])] };

    private static (double Lat, double Lon)[] Box(double south, double north, double west, double east) =>
        [(south, west), (south, east), (north, east), (north, west), (south, west)];
}
