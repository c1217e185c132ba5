using System.Globalization;
using GeoCape.Readers.Collecting;

namespace GeoCape.Readers.Grib;

/// <summary>What one message of cloud holds.</summary>
/// <param name="Layer">"total", "low", "850hPa" and so on.</param>
/// <param name="IsMean">Whether it is a mean over the time up to <paramref name="Valid"/>.</param>
/// <param name="Valid">The reference time plus the step.</param>
/// <param name="Origin">Its run and member.</param>
internal sealed record GribField(string Layer, bool IsMean, DateTimeOffset Valid, Origin Origin)
{
    /// <summary>As <c>--cloud-variable</c> names it.</summary>
    public string Name => IsMean ? $"{Layer}-mean" : Layer;

    /// <summary>Null for a probability, a percentile, a spread or an extreme, which is no cover to expect.</summary>
    /// <exception cref="InvalidDataException">The message's times are none.</exception>
    public static GribField? Of(Decoder message, GribCode code, string source)
    {
        var step = message.Text("stepType");
        var template = code.Edition == 2 ? message.Whole("productDefinitionTemplateNumber") : 0;
        if (step is not ("instant" or "avg") || template is 5 or 6 or 7 or 9 or 10
            || message.Whole("derivedForecast") is not (null or 0 or 1 or 6))
        {
            return null;
        }

        var origin = new Origin(source)
        {
            Run = Time(message, "dataDate", "dataTime"),
            Rank = step == "avg" ? 1 + (int)Math.Abs(message.Whole("lengthOfTimeRange") ?? 0) : 0,
            Member = template is 1 or 11 || message.Whole("numberOfForecastsInEnsemble") > 0 && code.Edition == 1
                ? (int?)message.Whole("perturbationNumber")
                : null,
        };
        return new GribField(
            LayerOf(message, code), step == "avg", Time(message, "validityDate", "validityTime"), origin);
    }

    /// <summary>
    /// Whether it is the field that the user names, or the total. A layer's name takes its means too.
    /// </summary>
    public bool Is(string? wanted) => (wanted?.ToLowerInvariant() ?? "total") switch
    {
        "tcc" or "tcdc" or "clct" => Layer == "total",
        "lcc" or "lcdc" or "clcl" => Layer == "low",
        "mcc" or "mcdc" or "clcm" => Layer == "middle",
        "hcc" or "hcdc" or "clch" => Layer == "high",
        var name => name.Equals(Layer, StringComparison.OrdinalIgnoreCase)
            || name.Equals(Name, StringComparison.OrdinalIgnoreCase),
    };

    /// <summary>The number of the total also serves for layers, which only their level tells apart.</summary>
    private static string LayerOf(Decoder message, GribCode code)
    {
        var type = message.Whole(code.Edition == 1 ? "indicatorOfTypeOfLevel" : "typeOfFirstFixedSurface");
        var (top, level) = (message.Whole("typeOfSecondFixedSurface"), message.Whole("level"));
        return code.Cloud!.Value.Layer is not "total" and var layer ? layer : (code.Edition, type) switch
        {
            (_, 1 or 8 or 10 or 200) or (2, 101 or 255) or (1, 102) when top is null or 255 or 8 or 1 or 9 => "total",
            (1, 105) or (2, 103) when level == 0 && top is null or 255 => "total",
            (_, 214) => "low",
            (_, 224) => "middle",
            (_, 234) => "high",
            (_, 244) => "convective",
            (_, 211) => "boundary-layer",
            (_, 100) => $"{level}hPa",
            _ => $"level-{type}-{level}",
        };
    }

    private static DateTimeOffset Time(Decoder message, string date, string clock) =>
        DateTimeOffset.TryParseExact(
            $"{message.Whole(date):00000000}{message.Whole(clock):0000}",
            "yyyyMMddHHmm",
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time) && time.Year is >= 1800 and <= 2300
            ? time
            : throw new InvalidDataException("its date is none");
}
