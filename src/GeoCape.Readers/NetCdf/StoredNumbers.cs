namespace GeoCape.Readers.NetCdf;

/// <summary>Turns a variable's stored numbers into its values, by the CF conventions.</summary>
internal sealed class StoredNumbers
{
    private const int LongestCoordinate = 30_000_000;

    private readonly double scale, offset, least, most, turn;
    private readonly double[] fills;
    private readonly bool isRangeUnpacked;

    public StoredNumbers(Variable variable)
    {
        (scale, offset) = (variable.Number("scale_factor") ?? 1, variable.Number("add_offset") ?? 0);
        turn = variable.Text("_Unsigned") == "true" && variable.SignedBytes > 0
            ? Math.Pow(256, variable.SignedBytes)
            : 0;

        // What was never written holds the type's own fill value.
        fills =
        [
            variable.Number("_FillValue")
                ?? variable.SignedBytes switch { 2 => -32_767, 4 => -2_147_483_647, _ => double.NaN },
            .. variable.Attributes.GetValueOrDefault("missing_value")?.Numbers ?? [],
        ];
        var range = variable.Attributes.GetValueOrDefault("valid_range");
        (least, most) = range?.Numbers is [var low, var high]
            ? (low, high)
            : (variable.Number("valid_min") ?? double.MinValue, variable.Number("valid_max") ?? double.MaxValue);
        most += most < 0 ? turn : 0;

        // The range should be in stored numbers, but older files give it in values.
        isRangeUnpacked = (range ?? variable.Attributes.GetValueOrDefault("valid_max"))?.IsWhole == false;
    }

    /// <summary>All of a coordinate's values.</summary>
    public static double[] ReadAll(Variable variable) => variable.Length switch
    {
        0 => [],
        > LongestCoordinate =>
            throw new NotSupportedException($"a coordinate has more values than the limit of {LongestCoordinate:N0}"),
        _ => Array.ConvertAll(
            variable.ReadBlock(new int[variable.Shape.Length], variable.Shape), new StoredNumbers(variable).Value),
    };

    /// <summary>NaN where there is none.</summary>
    public double Value(double stored)
    {
        if (Math.Abs(stored) > 9e18 || Array.IndexOf(fills, stored) >= 0)
        {
            return double.NaN;
        }

        stored += stored < 0 ? turn : 0;
        var value = (stored * scale) + offset;
        var (ranged, slack) = isRangeUnpacked ? (value, 1e-4 * Math.Abs(most)) : (stored, 0);
        return ranged < least - (most < double.MaxValue ? slack : 0) || ranged > most + slack ? double.NaN : value;
    }
}
