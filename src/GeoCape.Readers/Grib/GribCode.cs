namespace GeoCape.Readers.Grib;

/// <summary>
/// A parameter by its numbers. ecCodes' names will not do: it calls a layer's cloud tcc, and some totals unknown.
/// </summary>
/// <param name="Edition">1 or 2.</param>
/// <param name="Centre">The producer, which defines the numbers from 192 (128 in edition 1) on.</param>
/// <param name="Discipline">0 in edition 1.</param>
/// <param name="Category">In edition 1, the version of the table.</param>
/// <param name="Number">Within the category.</param>
internal readonly record struct GribCode(int Edition, int Centre, int Discipline, int Category, int Number)
{
    private const int Ecmwf = 98;

    /// <summary>The cloud that it measures and its unit; null for any other parameter.</summary>
    public (string Layer, string Unit)? Cloud => (Edition, Discipline, Category) switch
    {
        (1, _, 128) or (2, 192, 128) => Number switch
        {
            164 => ("total", "fraction"),
            186 => ("low", "fraction"),
            187 => ("middle", "fraction"),
            188 => ("high", "fraction"),
            _ => null,
        },
        (1, _, < 128 or 253) => Number switch
        {
            // The HARMONIE models' table, 253, has fractions under WMO's numbers.
            >= 71 and <= 75 => (
                ((string[])["total", "convective", "low", "middle", "high"])[Number - 71],
                Category == 253 ? "fraction" : "%"),
            _ => null,
        },
        (1, _, 228) when (Centre, Number) == (Ecmwf, 164) => ("total", "%"),
        (2, 0, 6) => (Number, Centre) switch
        {
            (1 or 22, _) => ("total", "%"),
            (2, _) => ("convective", "%"),
            (3, _) => ("low", "%"),
            (4, _) => ("middle", "%"),
            (5, _) => ("high", "%"),
            (192, Ecmwf) => ("total", "fraction"),
            (193, Ecmwf) => ("low", "fraction"),
            (194, Ecmwf) => ("middle", "fraction"),
            (195, Ecmwf) => ("high", "fraction"),
            _ => null,
        },
        _ when IsMask => ("total", "fraction"),
        _ => null,
    };

    /// <summary>A satellite's classes: clear over water, clear over land, cloud, and no data.</summary>
    public bool IsMask => (Edition, Discipline, Category, Number) == (2, 3, 0, 7);

    public override string ToString() => Edition == 1 ? $"{Number}.{Category}" : $"{Discipline}/{Category}/{Number}";
}
