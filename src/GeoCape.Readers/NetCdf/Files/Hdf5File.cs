using System.Buffers.Binary;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace GeoCape.Readers.NetCdf.Files;

/// <summary>
/// NetCDF-4, which is HDF5 whose datasets refer to their dimensions. PureHDF reads its structure. An array that is
/// stored in any but the usual ways throws <see cref="RareStorageException"/>.
/// </summary>
internal sealed class Hdf5File : IDisposable
{
    private const int DeepestGroup = 16, MostObjects = 100_000;

    private readonly Stream stream;
    private readonly NativeFile file;
    private readonly bool hasLongAddresses;
    private readonly List<Stored> datasets = [];
    private int objects;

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
        (this.stream, hasLongAddresses, file) = (stream, offsetBytes == 8, H5File.Open(stream, leaveOpen: true));
    }

    /// <summary>The arrays of numbers in every group.</summary>
    public List<Variable> Variables()
    {
        Walk(file, "", [], 0);
        var scales = datasets.Where(one => one.Attributes.GetValueOrDefault("CLASS")?.Text == "DIMENSION_SCALE")
            .DistinctBy(one => one.Itself.Id).ToDictionary(one => one.Itself.Id);
        var arrays = datasets.Where(one => TypeOf(one.Dataset.Type) is not null && one.HasValues)
            .Select(one => (Stored: one, Dimensions: DimensionsOf(one, scales))).ToList();

        // Along an unlimited dimension each array has its own length.
        var lengths = arrays.SelectMany(array => array.Dimensions.Zip(array.Stored.Shape))
            .ToLookup(one => one.First, one => one.Second);
        return arrays.ConvertAll(array => Open(
            array.Stored, array.Dimensions, Array.ConvertAll(array.Dimensions, one => lengths[one].Max())));
    }

    public void Dispose() => file.Dispose();

    private static NumberType? TypeOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FixedPoint => new(type.Size, true, type.FixedPoint.IsSigned),
        H5DataTypeClass.FloatingPoint => new(type.Size, false, true),
        H5DataTypeClass.Enumerated => TypeOf(type.Enumeration.BaseType),
        _ => null,
    };

    /// <summary>What PureHDF knows but does not make public. Its version is pinned.</summary>
    private static object? Inner(object? owner, params string[] path) => path.Aggregate(owner, (parent, name) =>
        parent?.GetType().GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)!
            .GetValue(parent));

    private static Dictionary<string, Tag> Read(IEnumerable<IH5Attribute> attributes) => attributes
        .Where(attribute => attribute.Name is not ("DIMENSION_LIST" or "REFERENCE_LIST"))
        .ToDictionary(attribute => attribute.Name, attribute => attribute.Type.Class switch
        {
            _ when attribute.Space.Type == H5DataspaceType.Null => new("", []),
            H5DataTypeClass.String or H5DataTypeClass.VariableLength =>
                new(string.Join(' ', attribute.Read<string[]>()).TrimEnd('\0'), []),
            _ when TypeOf(attribute.Type) is { } type => new("", new Source(attribute, null, null).Numbers(type), type),
            _ => new Tag("", []),
        });

    private static double[] Decode(NumberType type, ReadOnlySpan<byte> bytes)
    {
        var values = new double[bytes.Length / type.Bytes];
        type.Decode(bytes, values);
        return values;
    }

    private static Dimension[] DimensionsOf(Stored array, Dictionary<long, Stored> scales)
    {
        var references = array.DimensionList?.Read<NativeObjectReference1[][]>();
        var numbers = array.Attributes.GetValueOrDefault("_Netcdf4Coordinates")?.Numbers;
        return [.. array.Shape.Select((size, place) => Scale(place)?.Itself ?? new($"{size:N0} unnamed", -size - 1L))];

        // With no scale, as in plain HDF5, only its length tells one dimension from another.
        Stored? Scale(int place) => references?.ElementAtOrDefault(place) is [var reference, ..]
            ? scales.GetValueOrDefault(Unsafe.BitCast<NativeObjectReference1, long>(reference))
            : place == 0 ? scales.GetValueOrDefault(array.Itself.Id)
            : scales.Values.FirstOrDefault(scale => numbers?.Length > place
                && scale.Attributes.GetValueOrDefault("_Netcdf4Dimid")?.Numbers.FirstOrDefault() == numbers[place]);
    }

    private static double[] Padded(Func<int[], int[], double[]> read, int[] own, int[] corner, int[] block)
    {
        int[] part = [.. block.Select((size, d) => Math.Clamp(own[d] - corner[d], 0, size))];
        if (part.SequenceEqual(block))
        {
            return read(corner, block);
        }

        var (values, strides) = (new double[block.Aggregate(1, (a, b) => a * b)], Variable.Strides(block));
        Array.Fill(values, double.NaN);
        foreach (var (index, value) in Variable.Indices(part).Zip(part.Contains(0) ? [] : read(corner, part)))
        {
            values[strides.Zip(index, (stride, at) => stride * at).Sum()] = value;
        }

        return values;
    }

    private void Walk(IH5Group group, string path, Dictionary<string, Tag> inherited, int depth)
    {
        var globals = Read(group.Attributes()).UnionBy(inherited, attribute => attribute.Key).ToDictionary();
        foreach (var child in group.Children())
        {
            if (++objects > MostObjects || depth > DeepestGroup)
            {
                throw new NotSupportedException($"it has over {MostObjects:N0} objects or {DeepestGroup} levels");
            }

            if (child is IH5Group below)
            {
                Walk(below, $"{path}{below.Name}/", globals, depth + 1);
            }
            else if (child is IH5Dataset dataset)
            {
                var (attributes, address) = (dataset.Attributes().ToList(), Inner(dataset, "Reference", "Value"));
                datasets.Add(new Stored(
                    dataset,
                    new Dimension(dataset.Name.Replace("_nc4_non_coord_", ""), (long)(ulong)address!),
                    path,
                    Read(attributes),
                    globals,
                    attributes.Find(attribute => attribute.Name == "DIMENSION_LIST")));
            }
        }
    }

    private Variable Open(Stored array, Dimension[] dimensions, int[] shape)
    {
        var (dataset, type) = (array.Dataset, TypeOf(array.Dataset.Type)!);
        var chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? dataset.Layout.Chunks.Take(shape.Length).Select(size => checked((int)size)).ToArray()
            : null;
        if (dataset.Type.Class == H5DataTypeClass.Enumerated && type.Bytes == 1)
        {
            // An enumeration says what flag_values and flag_meanings say.
            var members = dataset.Type.Enumeration.GetMembers<byte>();
            array.Attributes.TryAdd("flag_values", new("", Decode(type, [.. members.Values]), type));
            array.Attributes.TryAdd(
                "flag_meanings", new(string.Join(' ', members.Keys.Select(name => name.Replace(' ', '_'))), []));
        }

        var reader = new Lazy<Func<int[], int[], double[]>>(() => ReaderOf(dataset, type, chunk));
        return new Variable
        {
            Name = array.Itself.Name,
            Group = array.Group,
            Dimensions = dimensions,
            Shape = shape,
            Attributes = array.Attributes,
            Globals = array.Globals,
            Type = type,
            Chunk = chunk,
            ReadBlock = (corner, block) => Padded(reader.Value, array.Shape, corner, block),
        };
    }

    private Func<int[], int[], double[]> ReaderOf(IH5Dataset dataset, NumberType type, int[]? chunk)
    {
        var layout = Inner(dataset, "InternalDataLayout")!;
        ushort[] filters =
        [
            .. ((Array?)Inner(dataset, "InternalFilterPipeline", "FilterDescriptions"))?.Cast<object>()
                .Select(filter => (ushort)Inner(filter, "Identifier")!) ?? [],
        ];
        var rarity = type.Bytes > 1 && (dataset.Type.Class == H5DataTypeClass.Enumerated
                || $"{Inner(dataset, "InternalDataType", "BitField", "ByteOrder")}" != "LittleEndian")
                ? "its numbers are big-endian or of a type of its own"
            : Array.Find(filters, filter => filter > Hdf5Chunks.Fletcher32) is > 0 and var other
                ? $"it is packed by {FilterName(other)}"
            : dataset.Layout.Class == H5DataLayoutClass.VirtualStorage
                || Inner(dataset, "InternalExternalFileList") is not null
                ? throw new NotSupportedException("its values lie in other files")
            : chunk is not null && (!hasLongAddresses || (byte)Inner(layout, "Version")! != 3)
                ? "its chunks have an index other than NetCDF's usual one"
            : null;
        if (rarity is not null)
        {
            throw new RareStorageException(rarity);
        }

        return chunk is not null
            ? new Hdf5Chunks(stream, (long)(ulong)Inner(layout, "Properties", "Address")!, chunk, type, filters)
                .ReadBlock
            : (corner, block) => new Source(
                null,
                dataset,
                corner is [] ? null : new HyperslabSelection(corner.Length, Wide(corner), Wide(block))).Numbers(type);

        static ulong[] Wide(int[] sizes) => Array.ConvertAll(sizes, size => (ulong)size);

        static string FilterName(ushort id) => id switch
        {
            4 => "szip",
            307 => "bzip2",
            32_000 => "lzf",
            32_001 => "blosc",
            32_015 => "zstd",
            _ => string.Create(CultureInfo.InvariantCulture, $"the HDF5 filter {id}"),
        };
    }

    /// <summary>PureHDF hands over bytes only in items of the stored size.</summary>
    private sealed record Source(IH5Attribute? Attribute, IH5Dataset? Dataset, Selection? Part)
    {
        public double[] Numbers(NumberType type) => Decode(
            type, type.Bytes switch { 1 => Bytes<byte>(), 2 => Bytes<short>(), 4 => Bytes<int>(), _ => Bytes<long>() });

        private Span<byte> Bytes<T>()
            where T : struct => MemoryMarshal.AsBytes((Attribute?.Read<T[]>() ?? Dataset!.Read<T[]>(Part)).AsSpan());
    }

    private sealed record Stored(
        IH5Dataset Dataset,
        Dimension Itself,
        string Group,
        Dictionary<string, Tag> Attributes,
        Dictionary<string, Tag> Globals,
        IH5Attribute? DimensionList)
    {
        public int[] Shape { get; } = Array.ConvertAll(Dataset.Space.Dimensions, size => checked((int)size));

        /// <summary>A dimension with no coordinate is a dataset too.</summary>
        public bool HasValues => Dataset.Space.Type != H5DataspaceType.Null && Attributes.GetValueOrDefault("NAME")
            ?.Text.StartsWith("This is a netCDF dim", StringComparison.Ordinal) != true;
    }
}

/// <summary>A sound file that only libnetcdf reads. The message says why.</summary>
internal sealed class RareStorageException(string cause) : Exception(cause);
