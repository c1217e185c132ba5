using System.Runtime.InteropServices;
using System.Text;
using GeoCape.Readers.Native;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Grib.Child;

/// <summary>The child process's side of <see cref="Grib.Decoder"/>.</summary>
internal sealed unsafe class DecoderProgram(BinaryReader input, BinaryWriter output)
{
    /// <summary>ecCodes' stand-in for a cell with no value. No cover is near it.</summary>
    private const double Missing = 9999;

    /// <summary>Generous: ecCodes holds a message twice, and a few doubles for each point that it unpacks.</summary>
    private const long BytesPerByte = 8, BytesPerPoint = 96;

    private readonly MemoryGuard guard = new();
    private nint handle;
    private int messageLength;
    private double[] values = [];

    public void Answer(int code)
    {
        var request = (Request)code;
        messageLength = request == Request.Open ? input.ReadInt32() : messageLength;
        guard.Allow(BytesPerByte * messageLength);
        if (request is Request.Numbers or Request.Values)
        {
            CLong points = default;
            _ = EcCodes.GetLong(handle, "numberOfPoints", &points);
            guard.Allow(
                (BytesPerByte * messageLength) + (BytesPerPoint * Math.Clamp(points.Value, 0L, IGrid.MostPoints)));
        }

        switch (request)
        {
            case Request.Open:
                var message = input.ReadBytes(messageLength);
                _ = handle == 0 ? 0 : EcCodes.Close(handle);
                handle = EcCodes.Open(0, message, (nuint)message.Length);
                output.Write(handle == 0 ? "ecCodes cannot open it" : "");
                break;
            case Request.Whole:
                CLong whole;
                if (Succeeds(EcCodes.GetLong(handle, input.ReadString(), &whole)))
                {
                    output.Write((long)whole.Value);
                }

                break;
            case Request.Text:
                var text = stackalloc byte[1024];
                nuint length = 1024;
                if (Succeeds(EcCodes.GetString(handle, input.ReadString(), text, ref length)))
                {
                    output.Write(Encoding.UTF8.GetString(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text)));
                }

                break;
            case Request.Numbers:
                if (Succeeds(Fetch(input.ReadString(), out var count)))
                {
                    output.Write(count);
                    output.Write(MemoryMarshal.AsBytes(values.AsSpan(0, count)));
                }

                break;
            default:
                AnswerValues(input.ReadInt64(), MemoryMarshal.Cast<byte, int>(input.ReadBytes(4 * input.ReadInt32())));
                break;
        }
    }

    private void AnswerValues(long points, ReadOnlySpan<int> cells)
    {
        CLong packed = default;
        _ = EcCodes.GetLong(handle, "numberOfValues", &packed);
        if (packed.Value > points || EcCodes.GetSize(handle, "values", out var size) != 0 || (long)size != points)
        {
            output.Write("it has another number of values than its grid has points");
            return;
        }

        if (Succeeds(Fetch("values", out var count)))
        {
            var largest = 0.0;
            foreach (var value in values.AsSpan(0, count))
            {
                largest = value > largest && value != Missing ? value : largest;
            }

            output.Write(largest);
            foreach (var cell in cells)
            {
                output.Write(values[cell] == Missing ? double.NaN : values[cell]);
            }
        }
    }

    private int Fetch(string key, out int count)
    {
        count = 0;
        var error = EcCodes.GetSize(handle, key, out var size);
        if (error == 0)
        {
            values = (nuint)values.Length < size ? new double[size] : values;
            error = EcCodes.GetDoubles(handle, key, values, ref size);
            count = (int)size;
        }

        return error;
    }

    private bool Succeeds(int error)
    {
        output.Write(EcCodes.Describe(error));
        return error == 0;
    }
}
