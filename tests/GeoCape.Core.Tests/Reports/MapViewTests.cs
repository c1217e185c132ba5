using GeoCape.Core.Reports;

namespace GeoCape.Core.Tests.Reports;

public sealed class MapViewTests
{
    [Theory]
    [InlineData("Kansas", 38.5, -98, true)]
    [InlineData("the Gulf of Mexico", 25, -90, false)]
    [InlineData("Lake Superior", 47.6, -87.3, false)]
    [InlineData("Chukotka, east of the 180th meridian", 67, -177, true)]
    [InlineData("Chukotka, west of it", 67, 177, true)]
    [InlineData("the Bering Sea", 58, 179.9, false)]
    [InlineData("Viti Levu", -17.8, 178, true)]
    [InlineData("Antarctica", -80, 60, true)]
    [InlineData("the Arctic Ocean", 88, 0, false)]
    public void Land_is_drawn_where_there_is_land(string place, double lat, double lon, bool isLand)
    {
        foreach (var other in ((double, double)[])[(lat, lon), (lat / 2, lon + 40), (-lat, lon - 170)])
        {
            var view = new MapView([(lat, lon), other]);

            Assert.True(isLand == IsInside(view.Land(), view.Place(lat, lon)), $"{place}, seen with {other}");
        }
    }

    [Fact]
    public void Every_place_is_in_view()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var places = Enumerable.Range(0, random.Next(1, 6))
                .Select(_ => (Lat: random.Next(-6, 7) * 15.0, Lon: random.Next(-12, 13) * 15.0)).ToList();
            var view = new MapView(places);

            Assert.All(places.Select(place => view.Place(place.Lat, place.Lon)), at =>
                Assert.True(at is ( > 9 and < MapView.Width - 9, > 9 and < MapView.Height - 9), $"seed {seed}: {at}"));
        }
    }

    [Fact]
    public void Neighbours_across_the_180th_meridian_stay_neighbours()
    {
        var view = new MapView([(-17, 178), (-17, -178)]);

        Assert.True(view.Place(-17, 178).X < view.Place(-17, -178).X);
        Assert.Equal(
            ["178°E", "179°E", "180°", "179°W", "178°W"], view.Meridians().Select(line => line.Label).ToArray()[1..^1]);
    }

    /// <summary>By the even-odd rule, as the report fills it.</summary>
    private static bool IsInside(string path, (double X, double Y) at)
    {
        var crossings =
            from ring in path.Split(['M', 'Z'], StringSplitOptions.RemoveEmptyEntries)
            let points = ring.Split(' ').Select(double.Parse).Chunk(2).ToList()
            from edge in points.Zip(points.Skip(1).Append(points[0]))
            let share = (at.Y - edge.First[1]) / (edge.Second[1] - edge.First[1])
            where edge.First[1] > at.Y != edge.Second[1] > at.Y
            where double.Lerp(edge.First[0], edge.Second[0], share) > at.X
            select edge;
        return crossings.Count() % 2 == 1;
    }
}
