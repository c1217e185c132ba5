using GeoCape.Core.Formats.Json;
using GeoCape.Core.Rules;
using static GeoCape.Core.Formats.Json.JsonText;

namespace GeoCape.Core.Formats.ResultJson;

/// <summary>A leaf's <c>tours</c>.</summary>
internal static class TourJson
{
    public static string? Write(Tour[]? tours) => tours is null ? null : Row(tours.Select(tour => Record(
        ("stretches", Row(tour.Stretches.Select(stretch => Record(
            ("slots", Of(stretch.Slots)),
            ("remembers", Row(stretch.Remembers.Select(others => $"[{string.Join(',', others)}]"))))))),
        ("prices", Row(tour.Prices.Select(PriceRows.Write))))));

    public static Tour[] Read(ref JsonCursor json) => [.. json.List(ReadTour, Tour.MostTours, "tours")];

    private static Tour ReadTour(ref JsonCursor json)
    {
        var tour = new Tour([], []);
        var fields = json.BeginObject("a tour", ["stretches", "prices"]);
        while (json.NextField(ref fields) is { } name)
        {
            tour = name == "prices"
                ? tour with { Prices = PriceRows.ReadAll(ref json) }
                : tour with { Stretches = [.. json.List(ReadStretch, Limits.Slots, "stretches")] };
        }

        return tour;
    }

    private static Stretch ReadStretch(ref JsonCursor json)
    {
        var stretch = new Stretch(0, []);
        var fields = json.BeginObject("a stretch of a tour", ["slots", "remembers"]);
        while (json.NextField(ref fields) is { } name)
        {
            stretch = name == "slots"
                ? stretch with { Slots = json.Integer() }
                : stretch with { Remembers = [.. json.List(ReadScenes, Limits.Scenes, "scenes")] };
        }

        return stretch;
    }

    private static int[] ReadScenes(ref JsonCursor json) =>
        [.. json.List((ref item) => item.Integer(), Tour.MostRemembered, "remembered scenes")];
}
