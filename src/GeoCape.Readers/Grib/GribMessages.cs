using System.Buffers.Binary;
using GeoCape.Core;

namespace GeoCape.Readers.Grib;

/// <summary>
/// Walks a GRIB file by the lengths that it states. Fields that cannot be cloud are stepped over unread, and a message
/// of several fields is handed on as a message for each.
/// </summary>
internal sealed class GribMessages(Stream file, string source)
{
    private const int LargestField = 256 << 20;

    /// <summary>Bulletins and old tapes put a little between messages.</summary>
    private const int LongestPadding = 1 << 16;

    private const byte BitmapAsBefore = 254;

    private readonly long fileLength = file.Length;

    /// <summary>
    /// Where each section of edition 2 last stood, since a later field repeats only those that change.
    /// </summary>
    private readonly (long Start, int Length)[] sections = new (long, int)[8];

    private byte[] buffer = [];

    /// <summary>The messages so far.</summary>
    public int Number { get; private set; }

    /// <param name="mayBeCloud">Chooses the fields to hand on.</param>
    /// <returns>Messages of one field, each valid until the next.</returns>
    /// <exception cref="BadInputException">The file is cut off, or its lengths do not add up.</exception>
    public IEnumerable<ArraySegment<byte>> Fields(Func<GribCode, bool> mayBeCloud)
    {
        for (var start = NextMessage(0); start >= 0;)
        {
            Number++;
            var head = Bytes(start, 16);
            var length = head[7] == 1
                ? LengthOfEdition1(start, head)
                : BinaryPrimitives.ReadInt64BigEndian(head.AsSpan(8));
            if (head[7] is not (1 or 2) || length < 32)
            {
                throw Damaged();
            }

            if (!Bytes(length > fileLength ? length : start + length - 4, 4).AsSpan().SequenceEqual("7777"u8))
            {
                throw Damaged();
            }

            var fields = head[7] == 1 ? Edition1(start, length, mayBeCloud) : Edition2(start, length, head, mayBeCloud);
            foreach (var field in fields)
            {
                yield return field;
            }

            start = NextMessage(start + length);
        }
    }

    private static int ThreeBytes(byte[] bytes, int at) => (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];

    private IEnumerable<ArraySegment<byte>> Edition1(long start, long length, Func<GribCode, bool> mayBeCloud)
    {
        var product = Bytes(start + 8, 9);
        if (mayBeCloud(new GribCode(1, product[4], 0, product[3], product[8])))
        {
            var message = Room(length);
            Copy(start, message);
            yield return message;
        }
    }

    private IEnumerable<ArraySegment<byte>> Edition2(
        long start, long length, byte[] head, Func<GribCode, bool> mayBeCloud)
    {
        Array.Clear(sections);
        var bitmap = default((long, int));
        for (var (at, end) = (start + 16, start + length - 4); at < end;)
        {
            var top = Bytes(at, 6);
            var (size, number) = (BinaryPrimitives.ReadInt32BigEndian(top), top[4]);
            if (size < 5 || size > end - at || number is < 1 or > 7)
            {
                throw Damaged();
            }

            bitmap = number == 6 && top[5] == 0 ? (at, size) : bitmap;
            sections[number] = number == 6 && top[5] == BitmapAsBefore ? bitmap : (at, size);
            at += size;
            if (number == 7 && mayBeCloud(Code(head[6])))
            {
                yield return Assemble(head);
            }
            else if (number != 7 && at == end)
            {
                throw Damaged();
            }
        }
    }

    private GribCode Code(int discipline)
    {
        if (sections is not [_, (_, >= 21), _, (_, >= 14), (_, >= 11), (_, >= 11), (_, >= 6), _])
        {
            throw Damaged();
        }

        var (centre, parameter) = (Bytes(sections[1].Start + 5, 2), Bytes(sections[4].Start + 9, 2));
        return new GribCode(2, BinaryPrimitives.ReadUInt16BigEndian(centre), discipline, parameter[0], parameter[1]);
    }

    private ArraySegment<byte> Assemble(byte[] head)
    {
        var message = Room(20 + sections.Sum(section => (long)section.Length));
        head.CopyTo(message.AsSpan());
        BinaryPrimitives.WriteInt64BigEndian(message.AsSpan(8), message.Count);
        var at = head.Length;
        foreach (var (start, length) in sections)
        {
            Copy(start, message.Slice(at, length));
            at += length;
        }

        "7777"u8.CopyTo(message.AsSpan(at));
        return message;
    }

    /// <summary>
    /// Above 8 MiB, ECMWF counts in units of 120 bytes, and keeps the remainder as the data's length.
    /// </summary>
    private long LengthOfEdition1(long start, byte[] head)
    {
        var stated = ThreeBytes(head, 4);
        if (stated < 1 << 23)
        {
            return stated;
        }

        var at = start + 8 + ThreeBytes(head, 8);
        foreach (var _ in ((int[])[0x80, 0x40]).Where(optional => (head[15] & optional) != 0))
        {
            at += ThreeBytes(Bytes(at, 3), 0);
        }

        return ThreeBytes(Bytes(at, 3), 0) is < 120 and var rest ? (120L * (stated - (1 << 23))) - rest + 4 : stated;
    }

    /// <returns>Where the next message begins; -1 at the end of the file.</returns>
    private long NextMessage(long from)
    {
        var left = fileLength - from;
        if (left >= 4 && Bytes(from, 4).AsSpan().SequenceEqual("GRIB"u8))
        {
            return from;
        }

        var padding = Bytes(from, (int)Math.Min(left, LongestPadding)).AsSpan();
        var at = padding.IndexOf("GRIB"u8);

        // An end mark among it shows a message that has lost its beginning.
        var passed = at >= 0 ? padding[..at] : padding;
        if ((at < 0 && left > LongestPadding) || passed.IndexOf("7777"u8) >= 0
            || (at < 0 && left > 0 && "GRIB"u8.StartsWith(passed)))
        {
            Number++;
            throw Damaged();
        }

        return at >= 0 ? from + at : -1;
    }

    private ArraySegment<byte> Room(long length)
    {
        if (length > LargestField)
        {
            throw Refusal.Of(source, $"message {Number} is larger than the limit of {LargestField >> 20} MiB");
        }

        buffer = buffer.Length < length ? new byte[length + (length / 4)] : buffer;
        return new ArraySegment<byte>(buffer, 0, (int)length);
    }

    private byte[] Bytes(long start, int count)
    {
        var bytes = new byte[count];
        Copy(start, bytes);
        return bytes;
    }

    private void Copy(long start, Span<byte> into)
    {
        if (start > fileLength - into.Length)
        {
            throw Refusal.Of(source, $"the file is cut off within GRIB message {Number}; fetch it again");
        }

        file.Position = start;
        file.ReadExactly(into);
    }

    private BadInputException Damaged() =>
        Refusal.Of(source, $"GRIB message {Number} is damaged or cut off; fetch the file again");
}
