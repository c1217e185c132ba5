using System.Runtime.InteropServices;
using System.Text;
using GeoCape.Readers.Native;
using static GeoCape.Readers.NetCdf.Files.LibNetCdf;

namespace GeoCape.Readers.NetCdf.Files;

/// <summary>The child process's side of <see cref="LibraryFile"/>.</summary>
internal sealed unsafe class LibraryProgram(BinaryReader input, BinaryWriter output)
{
    public const byte OpenRequest = 0, BlockRequest = 1;

    private const int Characters = 2, Strings = 12, LongestName = 257, MostDimensions = 1024;

    private readonly MemoryGuard guard = new();

    public void Answer(int request)
    {
        using var bytes = new MemoryStream();
        using var answer = new BinaryWriter(bytes);
        guard.Allow(4L * Files.Variable.LargestChunk);
        try
        {
            if (request == OpenRequest)
            {
                Check(Open(input.ReadString(), 0, out var file));
                WriteGroup(answer, file);
            }
            else
            {
                var (group, variable, rank) = (input.ReadInt32(), input.ReadInt32(), input.ReadInt32());
                var (corner, size) = (Sizes(rank), Sizes(rank));
                var values = new double[size.Aggregate(1L, (product, next) => product * (long)next)];
                Check(Block(group, variable, corner, size, values));
                answer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
            }

            output.Write("");
            bytes.WriteTo(output.BaseStream);
        }
        catch (InvalidDataException error)
        {
            output.Write(error.Message);
        }
    }

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new InvalidDataException(Marshal.PtrToStringUTF8(ErrorMessage(error)));
        }
    }

    private static string Text(byte[] bytes) => Encoding.UTF8.GetString(bytes).Split('\0')[0];

    private static void WriteGroup(BinaryWriter answer, int group)
    {
        var name = new byte[LongestName];
        Check(GroupName(group, name));
        answer.Write(Text(name));
        answer.Write(group);
        WriteAttributes(answer, group, Global);
        Check(VariableCount(group, out var count));
        answer.Write(count);
        for (var variable = 0; variable < count; variable++)
        {
            var (dimensions, chunk) = (new int[MostDimensions], new nuint[MostDimensions]);
            Check(Describe(group, variable, name, out var type, out var rank, dimensions, null));
            Check(Chunking(group, variable, out _, chunk));
            answer.Write(Text(name));
            answer.Write(type);
            answer.Write(rank);
            for (var at = 0; at < rank; at++)
            {
                Check(Dimension(group, dimensions[at], name, out var length));
                answer.Write(Text(name));
                Array.ForEach([dimensions[at], (long)length, (long)chunk[at]], answer.Write);
            }

            WriteAttributes(answer, group, variable);
        }

        Check(Groups(group, out count, null));
        var below = new int[count];
        Check(Groups(group, out _, below));
        answer.Write(count);
        Array.ForEach(below, child => WriteGroup(answer, child));
    }

    private static void WriteAttributes(BinaryWriter answer, int group, int variable)
    {
        Check(AttributeCount(group, variable, out var count));
        answer.Write(count);
        for (var attribute = 0; attribute < count; attribute++)
        {
            var name = new byte[LongestName];
            Check(AttributeName(group, variable, attribute, name));
            Check(AttributeType(group, variable, name, out var type, out var length));
            var (text, numbers) = ("", Array.Empty<double>());
            if (type == Characters)
            {
                var letters = new byte[length];
                Check(AttributeText(group, variable, name, letters));
                text = Text(letters);
            }
            else if (type == Strings)
            {
                var strings = new nint[length];
                Check(AttributeStrings(group, variable, name, strings));
                text = string.Join(' ', strings.Select(one => Marshal.PtrToStringUTF8(one)));
            }
            else if (type < Strings)
            {
                Check(AttributeNumbers(group, variable, name, numbers = new double[length]));
            }

            answer.Write(Text(name));
            answer.Write(text);
            answer.Write(type);
            answer.Write(numbers.Length);
            answer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
        }
    }

    private nuint[] Sizes(int rank) => [.. Enumerable.Range(0, rank).Select(_ => (nuint)input.ReadInt32())];
}
