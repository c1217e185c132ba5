using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace GeoCape.Grains.Storage;

/// <summary>
/// A JSON string of megabytes. The usual converter escapes it whole, in pooled buffers of up to thirty times its size,
/// which the pool then keeps for each thread.
/// </summary>
internal sealed class LongTextConverter : JsonConverter<string>
{
    private const int Segment = 8 * 1024;

    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var bytes = new byte[reader.ValueSpan.Length];
        return Encoding.UTF8.GetString(bytes, 0, reader.CopyString(bytes));
    }

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options)
    {
        var rest = value.AsSpan();
        for (; rest.Length > Segment; rest = rest[Segment..])
        {
            writer.WriteStringValueSegment(rest[..Segment], isFinalSegment: false);
        }

        writer.WriteStringValueSegment(rest, isFinalSegment: true);
    }
}
