using System.Text.Json;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Json;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.Points;

/// <summary>Reads the JSON of weather services: Open-Meteo, the US National Weather Service and MET Norway.</summary>
internal sealed class PointForecasts(string source, CloudCollector collector)
{
    private readonly ReadSettings settings = collector.Settings;
    private readonly PointSet points = new(source, collector);

    /// <returns>Whether the JSON is of one of these services.</returns>
    /// <exception cref="NoCloudException">It is, but cloud was not asked of the service.</exception>
    public bool TryRead(JsonElement root)
    {
        foreach (var place in root.ValueKind == JsonValueKind.Array ? root.Items() : [root])
        {
            var properties = place.At("properties").Exists() ? place.At("properties") : place;
            if (properties.At("timeseries").Exists())
            {
                ReadMetNorway(place, properties);
            }
            else if (properties.At("validTimes").Exists() || properties.At("skyCover", "values").Exists())
            {
                ReadWeatherService(place, properties);
            }
            else if (place.Fields().Exists(block => block.Value.At("time").Exists()) && place.At("latitude").Exists())
            {
                ReadOpenMeteo(place);
            }
            else if (points.Count == 0)
            {
                return (place.At("reason").Text() + place.At("detail").Text()) is [_, ..] reason
                    ? throw new NoCloudException(source, $"this is the service's error: {TerminalText.Quote(reason)}")
                    : false;
            }
        }

        if (points.Count > 0)
        {
            points.Finish();
        }

        return points.Count > 0;
    }

    private void ReadOpenMeteo(JsonElement place)
    {
        var point = Point(place.At("latitude").Number(), place.At("longitude").Number());
        var zone = place.At("utc_offset_seconds").Number() is { } seconds ? Zones.Fixed(seconds / 60)
            : Zones.Find(place.At("timezone").Exists() ? place.At("timezone").Text() : settings.TimeZone ?? "UTC");
        var (hasCloud, others) = (false, new List<string>());

        // Where both blocks have a time, the finer one's value is used.
        foreach (var (rank, block) in ((string[])["minutely_15", "hourly"]).Index())
        {
            var names = place.At(block).Fields().ConvertAll(field => field.Name);
            var times = place.At(block, "time").Items().ConvertAll(time => Time(time.Text(), zone));
            others.AddRange(names.Where(CloudNames.IsAboutCloud));
            foreach (var (index, member, model) in MemberNames.Among(names, settings, source))
            {
                var (name, covers) = (names[index], place.At(block, names[index]).Items());
                if (covers.Count != times.Count)
                {
                    throw Refusal.Of(
                        source, $"{block} has {times.Count:N0} times and {covers.Count:N0} values of {name}");
                }

                var origin = new Origin(source) { Rank = rank, Member = member, Family = model };
                Add(point, origin, place.At($"{block}_units", name).Text(), times.Zip(covers));
                collector.Chose($"Open-Meteo's {block}.{MemberNames.WithoutMember(name)}");
                hasCloud |= covers.Count > 0;
            }
        }

        if (!hasCloud)
        {
            throw new NoCloudException(
                source,
                $"this Open-Meteo forecast has no {settings.Variable ?? "cloud_cover"} by the hour; "
                    + $"ask for hourly=cloud_cover{CloudNames.Offer(others)}");
        }
    }

    private void ReadWeatherService(JsonElement feature, JsonElement properties)
    {
        var name = settings.Variable ?? "skyCover";
        var hours = new List<(DateTimeOffset, JsonElement)>();
        foreach (var value in properties.At(name, "values").Items())
        {
            var interval = value.At("validTime").Text();
            if (interval.Split('/') is not [var from, var length]
                || Lengths.Spelt(length) is not (> 0 and < 3e6 and var seconds))
            {
                throw Refusal.Of(source, $"{TerminalText.Quote(interval)} is not a time and a length such as PT3H");
            }

            // An interval stands for each of its hours.
            var start = Time(from, TimeZoneInfo.Utc);
            hours.AddRange(Enumerable.Range(0, (int)Math.Ceiling(seconds / 3600))
                .Select(hour => (start.AddHours(hour), value.At("value"))));
        }

        if (hours.Count == 0)
        {
            throw new NoCloudException(
                source, $"this forecast of the Weather Service has no {name}; fetch /gridpoints/OFFICE/X,Y itself");
        }

        var origin = new Origin(source)
        {
            Run = IsoTime.Parse(properties.At("updateTime").Text()),
            Period = TimeSpan.FromHours(1),
        };
        Add(Centre(feature), origin, properties.At(name, "uom").Text(), hours);
        collector.Chose($"the Weather Service's {name}");
    }

    private void ReadMetNorway(JsonElement feature, JsonElement properties)
    {
        var name = settings.Variable ?? "cloud_area_fraction";
        var steps = properties.At("timeseries").Items()
            .ConvertAll(step => (Time: step.At("time").Text(), Details: step.At("data", "instant", "details")));
        if (!steps.Exists(step => step.Details.At(name).Exists()))
        {
            var others = steps.Take(1).SelectMany(step => step.Details.Fields()).Select(field => field.Name);
            throw new NoCloudException(
                source,
                $"this MET Norway forecast has no {name}{CloudNames.Offer(others.Where(CloudNames.IsAboutCloud))}");
        }

        Add(
            Centre(feature),
            new Origin(source) { Run = IsoTime.Parse(properties.At("meta", "updated_at").Text()) },
            properties.At("meta", "units", name).Text(),
            steps.Select(step => (Time(step.Time, TimeZoneInfo.Utc), step.Details.At(name))));
        collector.Chose($"MET Norway's {name}");
    }

    private void Add(
        (double, double) point, Origin origin, string unit, IEnumerable<(DateTimeOffset, JsonElement)> values)
    {
        var scale = new CoverScale(unit is "" or "undefined" ? "%" : unit, settings, source);
        foreach (var (time, value) in values)
        {
            var cover = scale.Fraction(value.Text(), cause => Refusal.Of(
                source, $"at {IsoTime.Format(time)}, {TerminalText.Quote(value.Text())} {cause}"));
            points.Add(point, new PointReading(time, cover, origin));
        }
    }

    /// <summary>A feature's point, or the middle of its cell's corners; the longitude comes first.</summary>
    private (double, double) Centre(JsonElement feature)
    {
        var coordinates = feature.At("geometry", "coordinates");
        var corners = (coordinates.Items().FirstOrDefault().Items() is [_, ..] ring ? ring : [coordinates])
            .Select(corner =>
                corner.Items() is [var lon, var lat, ..] ? (Lat: lat.Number(), Lon: lon.Number()) : default)
            .Distinct().ToList();
        return Point(corners.Average(corner => corner.Lat), corners.Average(corner => corner.Lon));
    }

    private (double, double) Point(double? lat, double? lon) => lat is >= -90 and <= 90 && lon is >= -180 and <= 360
        ? (lat.Value, lon.Value)
        : throw Refusal.Of(source, "the forecast has no latitude and longitude in degrees");

    private DateTimeOffset Time(string text, TimeZoneInfo? zone) => TypedTimes.ParseUnambiguous(text) switch
    {
        (var time, true) => time,
        var (time, _) =>
            time - (zone ?? throw Refusal.Of(source, "its time zone is unknown")).GetUtcOffset(time.DateTime),
        _ when TypedNumbers.Number(text) is >= 0 and < 7e9 and var unix =>
            DateTimeOffset.FromUnixTimeSeconds((long)unix),
        _ => throw Refusal.Of(source, $"{TerminalText.Quote(text)} is not {TypedTimes.Example}"),
    };
}
