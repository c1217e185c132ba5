using System.Xml.Linq;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Reading;
using static GeoCape.Readers.Reading.XmlNodes;

namespace GeoCape.Readers.Points;

/// <summary>Reads the German weather service's station forecasts, which are KML.</summary>
internal static class Mosmix
{
    /// <exception cref="NoCloudException">It is other KML, or lacks the element.</exception>
    public static void Read(XElement root, string source, CloudCollector collector)
    {
        var (name, points) = (collector.Settings.Variable ?? "N", new PointSet(source, collector));
        var times = Within(root, "TimeStep").Select(step => IsoTime.Parse(step.Value.Trim())
            ?? throw Refusal.Of(source, $"{TerminalText.Quote(step.Value)} is not {TypedTimes.Example}")).ToList();
        var issued = Within(root, "IssueTime").FirstOrDefault()?.Value ?? "";
        var origin = new Origin(source) { Run = IsoTime.Parse(issued) };
        var scale = new CoverScale("%", collector.Settings, source);
        foreach (var (index, mark) in Within(root, "Placemark").Index())
        {
            var place = $"{source}: placemark {index + 1}";
            foreach (var forecast in Within(mark, "Forecast")
                .Where(one => one.Attributes().Any(of => of.Value == name)))
            {
                var values = forecast.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
                var position = Within(mark, "coordinates").FirstOrDefault()?.Value.Trim().Split(',') ?? [];
                if (values.Length != times.Count || Array.ConvertAll(position, TypedNumbers.Number)
                    is not [>= -180 and <= 360 and var lon, >= -90 and <= 90 and var lat, ..])
                {
                    throw Refusal.Of(place, $"it needs a position, and a value for each of {times.Count:N0} times");
                }

                foreach (var (time, value) in times.Zip(values))
                {
                    var cover = scale.Fraction(
                        value, cause => Refusal.Of(place, $"{TerminalText.Quote(value)} {cause}"));
                    points.Add((lat, lon), new PointReading(time, cover, origin));
                }
            }
        }

        if (points.Count == 0)
        {
            throw new NoCloudException(source, times is []
                ? "this KML is a map, not a MOSMIX forecast; a list of sites goes to --scenes"
                : $"this MOSMIX forecast has no element {TerminalText.Quote(name)}");
        }

        points.Finish();
        collector.Chose($"MOSMIX's {name}");
    }
}
