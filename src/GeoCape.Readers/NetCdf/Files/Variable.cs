using GeoCape.Core.Formats.Csv;

namespace GeoCape.Readers.NetCdf.Files;

/// <summary>An attribute's value: its text, or its numbers and their type.</summary>
internal sealed record Tag(string Text, double[] Numbers, NumberType? Type = null)
{
    /// <summary>Its numbers, which some programs write as text.</summary>
    public double[] Values => Numbers is not [] ? Numbers
        : [.. Text.Split([' ', ',', '\0']).Select(word => TypedNumbers.Number(word.TrimEnd('b', 's')))
            .OfType<double>()];
}

/// <summary>Two groups may each have a dimension of one name, so it has a number too.</summary>
internal readonly record struct Dimension(string Name, long Id);

/// <summary>An array of numbers in a NetCDF file of any format, as it is stored.</summary>
internal sealed class Variable
{
    public const int LargestChunk = 256 << 20;

    public required string Name { get; init; }

    /// <summary>Such as "forecast/surface/"; empty at the top of the file.</summary>
    public string Group { get; init; } = "";

    public string Path => Group + Name;

    public required Dimension[] Dimensions { get; init; }

    public required int[] Shape { get; init; }

    public required IReadOnlyDictionary<string, Tag> Attributes { get; init; }

    /// <summary>The attributes of its group and those above it.</summary>
    public required IReadOnlyDictionary<string, Tag> Globals { get; init; }

    public required NumberType Type { get; init; }

    /// <summary>The blocks in which it is compressed; null where any part can be read by itself.</summary>
    public int[]? Chunk { get; init; }

    public required Func<int[], int[], double[]> ReadBlock { private get; init; }

    public double Length => Shape.Aggregate(1.0, (product, size) => product * size);

    /// <summary>Empty where there is no such attribute.</summary>
    public string Text(string attribute) => Attributes.GetValueOrDefault(attribute)?.Text.Trim('\0', ' ') ?? "";

    public double[] Numbers(string attribute) => Attributes.GetValueOrDefault(attribute)?.Values ?? [];

    public double? Number(string attribute) => Numbers(attribute) is [var first, ..] ? first : null;

    /// <summary>Reads a block from its first corner and its size, with the last dimension running fastest.</summary>
    public double[] Read(int[] corner, int[] block) =>
        Chunk?.Aggregate((double)Type.Bytes, (bytes, size) => bytes * size) > LargestChunk
            ? throw new NotSupportedException($"a chunk is larger than the limit of {LargestChunk >> 20} MiB")
            : ReadBlock(corner, block);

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
