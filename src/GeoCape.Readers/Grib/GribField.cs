using GeoCape.Readers.Collecting;

namespace GeoCape.Readers.Grib;

/// <summary>What one message of cloud holds.</summary>
/// <param name="Layer">"total", "low", "850hPa" and so on.</param>
/// <param name="Time">Its instant, or the start of its period.</param>
/// <param name="Origin">Its run, period and member.</param>
internal sealed record GribField(string Layer, DateTimeOffset Time, Origin Origin)
{
    public bool IsMean => Origin.Period > TimeSpan.Zero;

    /// <summary>As <c>--cloud-variable</c> names it.</summary>
    public string Name => IsMean ? $"{Layer}-mean" : Layer;

    /// <summary>Null for a probability, a quantile, a spread, an error or an extreme: no cover to expect.</summary>
    /// <exception cref="InvalidDataException">The message's times are none.</exception>
    public static GribField? Of(Decoder message, GribCode code, ReadOnlySpan<byte> bytes, string source)
    {
        var step = message.Text("stepType");
        if (step is not ("instant" or "avg" or null) || GribProduct.Of(message, code, bytes) is not { } product)
        {
            return null;
        }

        var times = GribTimes.Of(message, code.Edition, step == "avg");
        var origin = new Origin(source)
        {
            Run = times.Run,
            Period = times.Period,
            Rank = (product.IsDerived ? 2 : 0) + (code is { Edition: 2, Number: 22 } ? 1 : 0),
            Member = product.Member,
            Family = product.Family,
            IsObserved = times.Start == times.Run && (code.IsMask || message.Whole("typeOfGeneratingProcess") == 8),
        };
        return new GribField(code.IsMask ? "total" : LayerOf(message, code), times.Start, origin);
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
            (_, 1 or 8 or 10 or 200) or (2, 101 or 255 or null) or (1, 102)
                when top is null or 255 or 8 or 1 or 9 => "total",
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
}
