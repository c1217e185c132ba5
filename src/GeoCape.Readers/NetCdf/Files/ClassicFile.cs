using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GeoCape.Readers.NetCdf.Files;

/// <summary>
/// NetCDF-3, in its classic, 64-bit offset and 64-bit data forms: a header, then big-endian arrays. Those along the
/// unlimited dimension come last, interleaved record by record.
/// </summary>
internal sealed class ClassicFile(Stream file)
{
    private const int Characters = 2, MostItems = 100_000, MostDimensions = 32;

    private static readonly int[] Sizes = [0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];

    private readonly long fileLength = file.Length;
    private int version;

    /// <exception cref="EndOfStreamException">The file is cut off.</exception>
    /// <exception cref="InvalidDataException">Its header makes no sense.</exception>
    public List<Variable> Variables()
    {
        version = Bytes(4)[3];
        var records = Count();
        var dimensions = List(() => (Name: Name(), Length: Count()));
        var globals = Attributes();
        var stored = List(() =>
        {
            var (name, rank) = (Name(), Limited(Count(), MostDimensions));
            var own = Enumerable.Range(0, rank)
                .Select(_ => dimensions[Limited(Count(), dimensions.Count - 1)]).ToArray();

            // The stated size is not used, as it overflows for large variables.
            var (attributes, type, _) = (Attributes(), Type(), Count());
            var start = version == 1 ? ReadUInt32BigEndian(Bytes(4)) : ReadInt64BigEndian(Bytes(8));
            return new Stored(name, own, attributes, type, start);
        });

        // Records are padded to four bytes, unless they hold a single variable.
        var growing = stored.FindAll(variable => variable.HasRecords);
        var recordBytes = growing is [var only]
            ? only.Bytes
            : growing.Sum(variable => 4 * Math.Ceiling(variable.Bytes / 4));
        if (records == (version == 5 ? -1 : uint.MaxValue))
        {
            // A file that was streamed does not know how many records followed.
            records = recordBytes > 0
                ? (long)((fileLength - growing.Min(variable => variable.Start)) / recordBytes)
                : 0;
        }

        foreach (var variable in stored.Where(variable => !variable.HasRecords || records > 0))
        {
            var end = variable.Start + variable.Bytes + (variable.HasRecords ? (records - 1) * recordBytes : 0);
            if (variable.Start < 0 || end > fileLength)
            {
                throw new EndOfStreamException();
            }
        }

        return stored.FindAll(variable => variable.Type != Characters)
            .ConvertAll(variable => Open(variable, records, (long)recordBytes, globals));
    }

    private static int Limited(long count, int most) =>
        count >= 0 && count <= most ? (int)count : throw new InvalidDataException();

    private static double Decode(int type, ReadOnlySpan<byte> bytes) => type switch
    {
        1 => (sbyte)bytes[0],
        3 => ReadInt16BigEndian(bytes),
        4 => ReadInt32BigEndian(bytes),
        5 => ReadSingleBigEndian(bytes),
        6 => ReadDoubleBigEndian(bytes),
        8 => ReadUInt16BigEndian(bytes),
        9 => ReadUInt32BigEndian(bytes),
        10 => ReadInt64BigEndian(bytes),
        11 => ReadUInt64BigEndian(bytes),
        _ => bytes[0],
    };

    private Variable Open(Stored variable, long records, long recordBytes, Dictionary<string, Tag> globals)
    {
        var size = Sizes[variable.Type];
        int[] shape =
        [
            .. variable.Dimensions.Select((dimension, place) =>
                Limited(place == 0 && variable.HasRecords ? records : dimension.Length, int.MaxValue)),
        ];
        long[] strides =
        [
            .. Variable.Strides(shape).Select((stride, place) =>
                place == 0 && variable.HasRecords ? recordBytes : stride * size),
        ];
        return new Variable
        {
            Name = variable.Name,
            Dimensions = Array.ConvertAll(variable.Dimensions, dimension => new Dimension(dimension.Name, 0)),
            Shape = shape,
            Attributes = variable.Attributes,
            Globals = globals,
            Type = NumberType.OfCode(variable.Type)!,
            ReadBlock = (corner, block) =>
            {
                var run = block.Length > 0 && strides[^1] == size ? block[^1] : 1;
                var (values, bytes, at) = (new double[block.Aggregate(1, (a, b) => a * b)], new byte[run * size], 0);
                foreach (var index in Variable.Indices(run == 1 ? block : [.. block[..^1], Math.Min(run, 1)]))
                {
                    file.Position =
                        variable.Start + strides.Select((stride, d) => stride * (corner[d] + index[d])).Sum();
                    file.ReadExactly(bytes);
                    for (var item = 0; item < run; item++)
                    {
                        values[at++] = Decode(variable.Type, bytes.AsSpan(item * size));
                    }
                }

                return values;
            },
        };
    }

    private Dictionary<string, Tag> Attributes() => List(() =>
    {
        var (name, type) = (Name(), Type());
        var bytes = Padded((long)Limited(Count(), int.MaxValue) * Sizes[type]);
        return KeyValuePair.Create(name, type == Characters
            ? new Tag(Encoding.UTF8.GetString(bytes), [])
            : new Tag(
                "", [.. bytes.Chunk(Sizes[type]).Take(256).Select(one => Decode(type, one))], NumberType.OfCode(type)));
    }).DistinctBy(attribute => attribute.Key).ToDictionary();

    /// <summary>A tag that says what follows, a count, and so many items.</summary>
    private List<T> List<T>(Func<T> item)
    {
        _ = Limited(ReadUInt32BigEndian(Bytes(4)), 12);
        return [.. Enumerable.Range(0, Limited(Count(), MostItems)).Select(_ => item())];
    }

    private int Type() => Limited(ReadUInt32BigEndian(Bytes(4)) - 1L, Sizes.Length - 2) + 1;

    private long Count() => version == 5 ? ReadInt64BigEndian(Bytes(8)) : ReadUInt32BigEndian(Bytes(4));

    private string Name() => Encoding.UTF8.GetString(Padded(Limited(Count(), 4096)));

    private byte[] Padded(long count) => Bytes((count + 3) / 4 * 4)[..(int)count];

    private byte[] Bytes(long count)
    {
        var bytes = count <= fileLength - file.Position
            ? new byte[Limited(count, 64 << 20)]
            : throw new EndOfStreamException();
        file.ReadExactly(bytes);
        return bytes;
    }

    private sealed record Stored(
        string Name,
        (string Name, long Length)[] Dimensions,
        Dictionary<string, Tag> Attributes,
        int Type,
        long Start)
    {
        public bool HasRecords => Dimensions is [(_, 0), ..];

        /// <summary>Of the whole array, or of one record. A damaged header can make it too large for a long.</summary>
        public double Bytes =>
            Dimensions.Skip(HasRecords ? 1 : 0).Aggregate((double)Sizes[Type], (bytes, next) => bytes * next.Length);
    }
}
