namespace GeoCape.Readers.NetCdf;

/// <summary>An attribute's text, or its numbers.</summary>
internal sealed record Attribute(string Text, double[] Numbers, bool IsWhole = false);

/// <summary>An array of numbers in a NetCDF file of any format, as it is stored.</summary>
internal sealed class Variable
{
    public required string Name { get; init; }

    public required string[] Dimensions { get; init; }

    public required int[] Shape { get; init; }

    public required IReadOnlyDictionary<string, Attribute> Attributes { get; init; }

    /// <summary>The bytes of a signed whole number; 0 for other types.</summary>
    public int SignedBytes { get; init; }

    /// <summary>The blocks in which it is compressed; null where any part can be read by itself.</summary>
    public int[]? Chunk { get; init; }

    /// <summary>Reads a block from its first corner and its size, with the last dimension running fastest.</summary>
    public required Func<int[], int[], double[]> ReadBlock { get; init; }

    public double Length => Shape.Aggregate(1.0, (product, size) => product * size);

    /// <summary>Empty where there is no such attribute.</summary>
    public string Text(string attribute) => Attributes.GetValueOrDefault(attribute)?.Text.Trim('\0', ' ') ?? "";

    public double? Number(string attribute) =>
        Attributes.GetValueOrDefault(attribute)?.Numbers is [var first, ..] ? first : null;

    /// <summary>Every index of a block of this size in turn. The array is the same one each time.</summary>
    public static IEnumerable<int[]> Indices(int[] size)
    {
        var index = new int[size.Length];
        for (var more = !size.Contains(0); more;)
        {
            yield return index;
            var dimension = size.Length - 1;
            while (dimension >= 0 && ++index[dimension] == size[dimension])
            {
                index[dimension--] = 0;
            }

            more = dimension >= 0;
        }
    }

    /// <summary>How far apart neighbours along each dimension lie in a block of this size.</summary>
    public static long[] Strides(int[] size) =>
        [.. size.Select((_, dimension) => size.Skip(dimension + 1).Aggregate(1L, (product, next) => product * next))];
}
