using System.IO.Compression;
using static System.Buffers.Binary.BinaryPrimitives;

namespace GeoCape.Readers.NetCdf.Files;

/// <summary>
/// Reads a chunked array as NetCDF-4 stores it by default: indexed by HDF5's first kind of B-tree, and perhaps
/// shuffled, deflated and checksummed. PureHDF 2.2 gives wrong bytes for some of these, and zeros for chunks that
/// were never written.
/// </summary>
/// <param name="file">Has addresses of eight bytes, which count from its start.</param>
/// <param name="root">The address of the tree.</param>
/// <param name="chunk">The size of each chunk.</param>
/// <param name="type">Little-endian.</param>
/// <param name="filters">In the order in which they were applied.</param>
internal sealed class Hdf5Chunks(Stream file, long root, int[] chunk, NumberType type, ushort[] filters)
{
    public const ushort Deflate = 1, Shuffle = 2, Fletcher32 = 3;

    private readonly Dictionary<long, byte[]> nodes = [];

    /// <summary>A key is a chunk's size, the filters that it skipped and its corner; an address follows it.</summary>
    private readonly int entryBytes = 8 + (8 * (chunk.Length + 1)) + 8;

    /// <returns>NaN where no chunk was written.</returns>
    public double[] ReadBlock(int[] corner, int[] block)
    {
        var values = new double[block.Aggregate(1, (product, next) => checked(product * next))];
        var (strides, chunkStrides, rank) = (Variable.Strides(block), Variable.Strides(chunk), chunk.Length);
        int[] spanned = [.. chunk.Select((size, d) => ((corner[d] + block[d] - 1) / size) - (corner[d] / size) + 1)];
        foreach (var step in Variable.Indices(spanned))
        {
            int[] origin = [.. chunk.Select((size, d) => ((corner[d] / size) + step[d]) * size)];
            int[] from = [.. origin.Zip(corner, Math.Max)];
            int[] part = [.. from.Select((at, d) => Math.Min(origin[d] + chunk[d], corner[d] + block[d]) - at)];
            var bytes = Read(origin);
            foreach (var row in Variable.Indices([.. part[..^1], 1]))
            {
                var (inBlock, inChunk) = (0L, 0L);
                for (var d = 0; d < rank; d++)
                {
                    inBlock += (from[d] + row[d] - corner[d]) * strides[d];
                    inChunk += (from[d] + row[d] - origin[d]) * chunkStrides[d];
                }

                var into = values.AsSpan((int)inBlock, part[^1]);
                if (bytes is null)
                {
                    into.Fill(double.NaN);
                }
                else
                {
                    type.Decode(bytes.AsSpan((int)inChunk * type.Bytes), into);
                }
            }
        }

        return values;
    }

    private static byte[] Inflate(byte[] packed, int most)
    {
        using var stream = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        var bytes = GC.AllocateUninitializedArray<byte>(most);
        return bytes[..stream.ReadAtLeast(bytes, most, throwOnEndOfStream: false)];
    }

    /// <summary>HDF5's sums run from 1 to 65,535, and its early versions swapped their bytes.</summary>
    private static byte[] Verify(byte[] bytes)
    {
        var (data, low, high) = (bytes[..^4], 0L, 0L);
        for (var at = 0; at < data.Length; at += 2)
        {
            low = (low + (data[at] << 8) + (at + 1 < data.Length ? data[at + 1] : 0)) % 65_535;
            high = (high + low) % 65_535;
        }

        var stored = bytes.AsSpan(data.Length);
        return (ReadUInt16LittleEndian(stored) % 65_535, ReadUInt16LittleEndian(stored[2..]) % 65_535) == (low, high)
            || (ReadUInt16BigEndian(stored) % 65_535, ReadUInt16BigEndian(stored[2..]) % 65_535) == (low, high)
            ? data
            : throw new InvalidDataException();
    }

    private byte[] Unshuffle(byte[] shuffled)
    {
        var (bytes, count) = (shuffled.ToArray(), shuffled.Length / type.Bytes);
        for (var plane = 0; plane < type.Bytes && type.Bytes > 1; plane++)
        {
            for (var item = 0; item < count; item++)
            {
                bytes[(item * type.Bytes) + plane] = shuffled[(plane * count) + item];
            }
        }

        return bytes;
    }

    /// <summary>The chunk at a corner; null where there is none.</summary>
    private byte[]? Read(int[] origin)
    {
        if (Find(origin) is not var (address, size, skipped))
        {
            return null;
        }

        var (bytes, whole) = (Bytes(address, size), chunk.Aggregate(type.Bytes, (product, next) => product * next));
        foreach (var (_, filter) in filters.Index().Reverse().Where(one => (skipped >> one.Index) % 2 == 0))
        {
            bytes = filter switch
            {
                Deflate => Inflate(bytes, whole + 8),
                Shuffle => Unshuffle(bytes),
                _ => Verify(bytes),
            };
        }

        return bytes.Length == whole ? bytes : throw new InvalidDataException();
    }

    private (long Address, uint Size, uint Skipped)? Find(int[] origin)
    {
        for (var (address, above) = (root, int.MaxValue); address != -1;)
        {
            var node = nodes.GetValueOrDefault(address) ?? (nodes[address] = Node(address));
            var (level, entry) = (node[5], 24 - entryBytes);
            while (entry + entryBytes < node.Length && Compare(node.AsSpan(entry + entryBytes + 8), origin) <= 0)
            {
                entry += entryBytes;
            }

            if (entry < 24 || (level == 0 && Compare(node.AsSpan(entry + 8), origin) != 0))
            {
                break;
            }

            address = ReadInt64LittleEndian(node.AsSpan(entry + entryBytes - 8));
            above = level < above ? level : throw new InvalidDataException();
            if (level == 0)
            {
                var key = node.AsSpan(entry);
                return (address, ReadUInt32LittleEndian(key), ReadUInt32LittleEndian(key[4..]));
            }
        }

        return null;

        static int Compare(ReadOnlySpan<byte> corner, int[] origin)
        {
            var order = 0;
            for (var d = 0; d < origin.Length && order == 0; d++)
            {
                order = ReadInt64LittleEndian(corner[(8 * d)..]).CompareTo(origin[d]);
            }

            return order;
        }
    }

    private byte[] Node(long address) => Bytes(address, 8) is var head && head.AsSpan().StartsWith("TREE\u0001"u8)
        ? Bytes(address, 24 + ((long)ReadUInt16LittleEndian(head.AsSpan(6)) * entryBytes))
        : throw new InvalidDataException();

    private byte[] Bytes(long address, long count)
    {
        var bytes = address >= 0 && count <= Math.Min(file.Length - address, 2L * Variable.LargestChunk)
            ? new byte[count]
            : throw new InvalidDataException();
        file.Position = address;
        file.ReadExactly(bytes);
        return bytes;
    }
}
