namespace GeoCape.Readers.Grib;

/// <summary>What kind of product a message is, of those that give a cover to expect.</summary>
/// <param name="IsDerived">Whether it is the mean of an ensemble.</param>
/// <param name="Member">Its number in an ensemble.</param>
/// <param name="Family">Tells apart members of one number, such as a perturbation and its negative.</param>
internal sealed record GribProduct(bool IsDerived = false, int? Member = null, string? Family = null)
{
    /// <summary>Null for a spread, an error, a quantile, a probability, an extreme and the unknown.</summary>
    public static GribProduct? Of(Decoder message, GribCode code, ReadOnlySpan<byte> bytes)
    {
        // ECMWF says what a field is in its local section, and in edition 1 only there.
        var type = message.Text("marsType");
        if (type is "es" or "ses" or "ep" or "ea" or "ef" or "efi" or "efic" or "sot" or "taes" or "4i" or "pb" or "pd"
            or "fp" or "sv" or "sg" or "cs" or "hcstdev" or "hcmean")
        {
            return null;
        }

        var number = (int?)message.Whole("perturbationNumber");
        if (code.Edition == 2)
        {
            return !IsExpected(message) ? null : message.Whole("productDefinitionTemplateNumber") switch
            {
                0 or 8 or 30 or 31 or 70 or 72 => new(),
                15 when message.Whole("statisticalProcess") == 0 => new(),
                1 or 11 or 60 or 61 or 71 or 73 =>
                    new(false, number, $"{code.Centre} {message.Whole("typeOfEnsembleForecast")}"),
                2 or 12 when message.Whole("derivedForecast") is 0 or 1 or 6 => new(IsDerived: true),
                _ => null,
            };
        }

        // NCEP's extension: an application, a kind of member, its number, and a statistic.
        if (code.Centre == 7 && bytes is [_, _, _, _, _, _, _, _, 0, 0, >= 45, ..]
            && bytes.Length > 52 && bytes[48] == 1)
        {
            return (bytes[49], bytes[51]) switch
            {
                ( <= 3, 1) => new(false, bytes[49] == 1 ? 0 : bytes[50], $"{bytes[49]} {bytes[50]}"),
                (5, 1 or 2) => new(IsDerived: true),
                _ => null,
            };
        }

        return type is "em" ? new(IsDerived: true)
            : number > 0 || type is "cf" || message.Whole("numberOfForecastsInEnsemble") > 0 ? new(false, number)
            : new();
    }

    /// <summary>By code table 4.3, where 5 to 7 are probabilities and errors, and table 1.4.</summary>
    private static bool IsExpected(Decoder message) => message.Whole("typeOfProcessedData") != 8
        && message.Whole("typeOfGeneratingProcess") is null or <= 4 or (>= 8 and <= 17) or 19 or 193 or >= 255;
}
