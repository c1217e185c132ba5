using System.Runtime.InteropServices;

namespace GeoCape.Solvers.Mip.Native;

/// <summary>What the parent tells its child.</summary>
internal enum Command : byte
{
    Solve = 1,

    /// <summary>Applies to the latest solve, so it does no harm when it comes late.</summary>
    Stop,
}

internal enum ReplyKind : byte
{
    /// <summary>The engine is loaded and has the model.</summary>
    Started = 1,
    Solution,
    Bound,
    Ended,
    Failed,
}

/// <summary>What the child tells its parent.</summary>
internal sealed record Reply(ReplyKind Kind, double[] Values, string Text = "");

/// <summary>The bytes between parent and child. Both run the same assembly, so the format needs no version.</summary>
internal static class Wire
{
    public static void WriteRequest(BinaryWriter writer, NativeRequest request)
    {
        writer.Write((byte)request.Engine);
        writer.Write(request.TimeLimit.Ticks);
        writer.Write(request.Seed);
        WriteModel(writer, request.Model);
        Write<double>(writer, request.Hint);
        Write<byte>(writer, request.SatModel);
        writer.Write(request.Options.Count);
        foreach (var (name, value) in request.Options)
        {
            writer.Write(name);
            writer.Write(value);
        }
    }

    public static NativeRequest ReadRequest(BinaryReader reader)
    {
        var (engine, limit, seed) =
            ((NativeEngine)reader.ReadByte(), new TimeSpan(reader.ReadInt64()), reader.ReadInt32());
        var (model, hint, satModel) = (ReadModel(reader), Read<double>(reader), Read<byte>(reader));
        var options = new Dictionary<string, string>();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            options.Add(reader.ReadString(), reader.ReadString());
        }

        return new NativeRequest(engine, model, limit, seed)
        {
            Hint = hint.Length > 0 ? hint : null,
            SatModel = satModel.Length > 0 ? satModel : null,
            Options = options,
        };
    }

    public static void WriteReply(BinaryWriter writer, Reply reply)
    {
        writer.Write((byte)reply.Kind);
        Write<double>(writer, reply.Values);
        writer.Write(reply.Text);
    }

    public static Reply ReadReply(BinaryReader reader) =>
        new((ReplyKind)reader.ReadByte(), Read<double>(reader), reader.ReadString());

    private static void WriteModel(BinaryWriter writer, LinearModel model)
    {
        writer.Write(model.Offset);
        foreach (var numbers in NumbersOf(model))
        {
            Write<double>(writer, CollectionsMarshal.AsSpan(numbers));
        }

        Write<bool>(writer, CollectionsMarshal.AsSpan(model.IsInteger));
        Write<int>(writer, CollectionsMarshal.AsSpan(model.RowStarts));
        Write<int>(writer, CollectionsMarshal.AsSpan(model.Columns));
    }

    private static LinearModel ReadModel(BinaryReader reader)
    {
        var model = new LinearModel { Offset = reader.ReadDouble() };
        foreach (var numbers in NumbersOf(model))
        {
            Fill(reader, numbers);
        }

        Fill(reader, model.IsInteger);
        Fill(reader, model.RowStarts);
        Fill(reader, model.Columns);
        return model;
    }

    private static List<double>[] NumbersOf(LinearModel model) =>
        [model.Objective, model.Lower, model.Upper, model.RowLower, model.RowUpper, model.Coefficients];

    private static void Write<T>(BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.BaseStream.Write(MemoryMarshal.AsBytes(values));
    }

    private static T[] Read<T>(BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private static void Fill<T>(BinaryReader reader, List<T> values)
        where T : unmanaged
    {
        CollectionsMarshal.SetCount(values, reader.ReadInt32());
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
    }
}
