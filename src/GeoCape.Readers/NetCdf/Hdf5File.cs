using System.Buffers.Binary;
using System.Numerics;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace GeoCape.Readers.NetCdf;

/// <summary>NetCDF-4, which is HDF5 whose datasets refer to their dimensions.</summary>
internal sealed class Hdf5File : IDisposable
{
    private const double LargestChunk = 256 << 20;

    private readonly NativeFile file;
    private readonly Dictionary<NativeObjectReference1, string> scales = [];

    /// <exception cref="EndOfStreamException">The file is cut off.</exception>
    public Hdf5File(Stream stream)
    {
        // The superblock says where the file ends.
        var head = new byte[56];
        stream.ReadExactly(head);
        var (offsetBytes, end) = head[8] switch { 0 => (head[13], 40), 1 => (head[13], 44), _ => (head[9], 28) };
        if (offsetBytes == 8 && BinaryPrimitives.ReadUInt64LittleEndian(head.AsSpan(end)) > (ulong)stream.Length)
        {
            throw new EndOfStreamException();
        }

        stream.Position = 0;
        file = H5File.Open(stream, leaveOpen: true);
    }

    /// <summary>The arrays of numbers at the top of the file, and in the groups directly below it.</summary>
    public List<Variable> Variables()
    {
        var top = file.Children().ToList();
        var datasets = top.Concat(top.OfType<IH5Group>().SelectMany(group => group.Children())).OfType<IH5Dataset>();
        return [.. datasets.Where(dataset => IsNumber(dataset.Type)).Select(Open).OfType<Variable>()];
    }

    public void Dispose() => file.Dispose();

    private static bool IsNumber(IH5DataType type) =>
        type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint;

    private static Attribute Read(IH5Attribute attribute) => attribute.Type.Class switch
    {
        _ when attribute.Space.Type == H5DataspaceType.Null => new("", []),
        H5DataTypeClass.String or H5DataTypeClass.VariableLength =>
            new(string.Join(' ', attribute.Read<string[]>()), []),
        var kind when IsNumber(attribute.Type) =>
            new("", Numbers(attribute.Type, new Source(attribute, null, null)), kind == H5DataTypeClass.FixedPoint),
        _ => new("", []),
    };

    private static double[] Numbers(IH5DataType type, Source source) =>
        (type.Class == H5DataTypeClass.FloatingPoint ? 'f' : type.FixedPoint.IsSigned ? 'i' : 'u', type.Size) switch
        {
            ('f', 4) => source.Read<float>(),
            ('f', 8) => source.Read<double>(),
            ('i', 1) => source.Read<sbyte>(),
            ('i', 2) => source.Read<short>(),
            ('i', 4) => source.Read<int>(),
            ('i', 8) => source.Read<long>(),
            ('u', 1) => source.Read<byte>(),
            ('u', 2) => source.Read<ushort>(),
            ('u', 4) => source.Read<uint>(),
            ('u', 8) => source.Read<ulong>(),
            _ => throw new InvalidDataException(),
        };

    /// <summary>Null for a dimension that has no values of its own.</summary>
    private Variable? Open(IH5Dataset dataset)
    {
        var attributes = dataset.Attributes().ToList();
        var known = attributes.Where(attribute => attribute.Name is not ("DIMENSION_LIST" or "REFERENCE_LIST"))
            .ToDictionary(attribute => attribute.Name, Read);
        if (known.GetValueOrDefault("NAME")?.Text.StartsWith("This is a netCDF dim", StringComparison.Ordinal) == true)
        {
            return null;
        }

        var shape = Array.ConvertAll(dataset.Space.Dimensions, size => checked((int)size));
        var chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? dataset.Layout.Chunks.Take(shape.Length).Select(size => checked((int)size)).ToArray()
            : null;
        var references = attributes.Find(attribute => attribute.Name == "DIMENSION_LIST")
            ?.Read<NativeObjectReference1[][]>();
        return new Variable
        {
            Name = dataset.Name,
            Dimensions = references?.Length == shape.Length
                ? Array.ConvertAll(references, ofDimension => Scale(ofDimension[0]))
                : [.. shape.Select((_, place) => place == 0 ? dataset.Name : $"{dataset.Name} {place}")],
            Shape = shape,
            Attributes = known,
            SignedBytes = dataset.Type is { Class: H5DataTypeClass.FixedPoint, FixedPoint.IsSigned: true }
                ? dataset.Type.Size
                : 0,
            Chunk = chunk,
            ReadBlock = (corner, block) =>
                chunk?.Aggregate((double)dataset.Type.Size, (bytes, size) => bytes * size) > LargestChunk
                    ? throw new NotSupportedException(
                        $"a chunk is larger than the limit of {LargestChunk / (1 << 20)} MiB")
                    : Numbers(dataset.Type, new Source(null, dataset, Select(corner, block))),
        };

        static Selection? Select(int[] corner, int[] block) => corner.Length == 0
            ? null
            : new HyperslabSelection(
                corner.Length,
                Array.ConvertAll(corner, at => (ulong)at),
                Array.ConvertAll(block, size => (ulong)size));
    }

    private string Scale(NativeObjectReference1 reference) =>
        scales.TryGetValue(reference, out var name) ? name : scales[reference] = file.Get(reference).Name;

    private sealed record Source(IH5Attribute? Attribute, IH5Dataset? Dataset, Selection? Part)
    {
        public double[] Read<T>()
            where T : INumberBase<T> =>
            Array.ConvertAll(Attribute?.Read<T[]>() ?? Dataset!.Read<T[]>(Part), double.CreateTruncating);
    }
}
