using GeoCape.Readers.NetCdf.Files;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>Turns a variable's stored numbers into its values, by the CF conventions.</summary>
internal sealed class StoredNumbers
{
    private readonly double scale, offset, turn;
    private readonly double[] fills;

    /// <summary>The valid range, in stored numbers.</summary>
    private readonly double least = double.MinValue, most = double.MaxValue;

    public StoredNumbers(Variable variable)
    {
        var type = variable.Type;
        (scale, offset) = (variable.Number("scale_factor") ?? 1, variable.Number("add_offset") ?? 0);
        turn = type is { IsWhole: true, IsSigned: true }
            && variable.Text("_Unsigned").Equals("true", StringComparison.OrdinalIgnoreCase) ? type.Turn : 0;

        // What was never written holds the type's own fill value; but a byte has too few values to spare one.
        fills =
        [
            .. variable.Numbers("missing_value")
                .Append(variable.Number("_FillValue") ?? (type.Bytes > 1 ? type.DefaultFill : double.NaN))
                .Select(fill => type is { IsWhole: false, Bytes: 4 } ? (float)fill : Unsigned(fill)),
        ];
        (string, int)[] ends = variable.Numbers("valid_range").Length == 2
            ? [("valid_range", 0), ("valid_range", 1)]
            : [("valid_min", 0), ("valid_max", 0)];
        foreach (var (side, (name, place)) in ends.Index().Where(end => variable.Number(end.Item.Item1) is not null))
        {
            // The range should be in stored numbers, but older files give it in values, and so in their type.
            var end = variable.Numbers(name)[place];
            var isValue = type.IsWhole && variable.Attributes[name].Type?.IsWhole != true;
            var (stored, slack) = isValue
                ? ((end - offset) / scale, 1e-4 * Math.Abs(end / scale) + (scale == 1 ? 0 : 0.5))
                : (Unsigned(end), type.IsWhole ? 0 : 1e-6 * Math.Abs(end));
            (least, most) = side == 0 != (isValue && scale < 0) ? (stored - slack, most) : (least, stored + slack);
        }
    }

    /// <summary>All of a coordinate's values.</summary>
    public static double[] ReadAll(Variable variable)
    {
        if (variable.Length > Sampling.IGrid.MostPoints)
        {
            throw new NotSupportedException(
                $"a coordinate has {variable.Length:N0} values, and the limit is {Sampling.IGrid.MostPoints:N0}");
        }

        var numbers = new StoredNumbers(variable);
        var values = variable.Length == 0 ? [] : variable.Read(new int[variable.Shape.Length], variable.Shape);
        foreach (ref var value in values.AsSpan())
        {
            value = numbers.Value(value);
        }

        return values;
    }

    public double Unsigned(double stored) => stored < 0 ? stored + turn : stored;

    /// <summary>NaN where there is none.</summary>
    public double Value(double stored) =>
        Unsigned(stored) is var number && Math.Abs(number) <= 9e18 && number >= least && number <= most
        && Array.IndexOf(fills, number) < 0
            ? (number * scale) + offset
            : double.NaN;
}
