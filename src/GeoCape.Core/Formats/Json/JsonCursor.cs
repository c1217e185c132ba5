using System.Text.Json;
using System.Text.Unicode;
using GeoCape.Core.Files;

namespace GeoCape.Core.Formats.Json;

/// <summary>
/// Walks JSON in one pass, so that a limit is met before the rest is allocated. The cursor rests on the value to
/// read next, and every refusal names its line and column.
/// </summary>
internal ref struct JsonCursor
{
    private const string NotUnicode = "this text is not valid Unicode; save the file as UTF-8";

    private readonly ReadOnlySpan<byte> text;
    private readonly string source;
    private Utf8JsonReader reader;
    private string field = "the file";

    private JsonCursor(ReadOnlySpan<byte> text, string source)
    {
        this.text = text;
        this.source = source;
        reader = new Utf8JsonReader(
            text, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
    }

    public delegate T Reader<out T>(ref JsonCursor json);

    public static T ReadFile<T>(ReadOnlySpan<byte> bytes, string source, Reader<T> read)
    {
        var json = new JsonCursor(InputFile.ToUtf8(bytes, source), source);
        if (json.text.Trim(" \t\r\n"u8).IsEmpty)
        {
            throw Refusal.Of(source, "the file is empty");
        }

        try
        {
            json.reader.Read();
            var value = read(ref json);
            json.reader.Read();
            return value;
        }
        catch (JsonException error)
        {
            // The second byte of a character in a legacy code page may read as a backslash.
            var cause = Utf8.IsValid(json.text)
                ? $"broken JSON: {error.Message.Split(" LineNumber:")[0]}"
                : NotUnicode;
            throw Refusal.Of(source, $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: {cause}");
        }
    }

    /// <param name="what">The object in words, such as "a scene".</param>
    /// <param name="names">Its known fields.</param>
    /// <param name="skipsUnknown">Whether other fields are passed over rather than refused.</param>
    public readonly Fields BeginObject(string what, string[] names, bool skipsUnknown = false) =>
        reader.TokenType == JsonTokenType.StartObject
            ? new Fields(what, names, skipsUnknown, reader.TokenStartIndex)
            : throw Refuse($"{what} must be an object in braces, not {Found()}");

    /// <summary>
    /// Moves to the next known field's value and names it; null at the end. A null value is no value.
    /// </summary>
    public string? NextField(ref Fields fields)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = Decode();
            var index = Array.IndexOf(fields.Names, name);
            if (index < 0 && !fields.SkipsUnknown)
            {
                throw Refuse(
                    $"unknown field {TerminalText.Quote(name)} in {fields.What}{Refusal.Suggest(name, fields.Names)}");
            }

            if (index >= 0 && (fields.Seen & (1 << index)) != 0)
            {
                throw Refuse($"{fields.What} has the field '{name}' twice");
            }

            fields.Seen |= index < 0 ? 0 : 1 << index;
            reader.Read();
            if (index >= 0 && reader.TokenType != JsonTokenType.Null)
            {
                field = $"'{name}'";
                return name;
            }

            reader.Skip();
        }

        return null;
    }

    /// <param name="readItem">Reads the item that the cursor rests on.</param>
    /// <param name="limit">The most items allowed.</param>
    /// <param name="items">What the limit counts, for its message.</param>
    public List<T> List<T>(Reader<T> readItem, int limit = int.MaxValue, string items = "items")
    {
        BeginList();
        var list = new List<T>();
        while (NextItem())
        {
            list.Add(
                list.Count < limit ? readItem(ref this) : throw Refuse($"more {items} than the limit of {limit:N0}"));
        }

        return list;
    }

    public readonly void BeginList(string shape = "a list in square brackets")
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            throw Refuse($"{field} needs {shape}, not {Found()}");
        }
    }

    public bool NextItem() => reader.Read() && reader.TokenType != JsonTokenType.EndArray;

    public void Skip() => reader.Skip();

    public readonly string Text() =>
        reader.TokenType == JsonTokenType.String
            ? Decode()
            : throw Refuse($"{field} needs text in quotes, not {Found()}");

    public readonly bool IsTrue() => reader.TokenType is JsonTokenType.True or JsonTokenType.False
        ? reader.GetBoolean()
        : throw Refuse($"{field} needs true or false, not {Found()}");

    public readonly double Number() =>
        reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : throw Refuse($"{field} needs a finite number, not {Found()}");

    public readonly int Integer()
    {
        if (reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out var integer))
        {
            return integer;
        }

        // Spreadsheets and data frames write 13 as 13.0.
        if (reader.TokenType != JsonTokenType.Number || !double.IsInteger(Number()))
        {
            throw Refuse($"{field} needs a whole number, not {Found()}");
        }

        return Math.Abs(Number()) <= int.MaxValue
            ? (int)Number()
            : throw Refuse($"{field} is past the limit: {Found()}");
    }

    public readonly BadInputException Missing(in Fields fields, string name) =>
        RefuseAt(fields.Start, $"{fields.What} has no '{name}'");

    public readonly BadInputException Refuse(string cause) => RefuseAt(reader.TokenStartIndex, cause);

    private readonly BadInputException RefuseAt(long position, string cause)
    {
        var before = text[..(int)position];
        var column = before.Length - before.LastIndexOf((byte)'\n');
        return Refusal.Of(source, $"line {before.Count((byte)'\n') + 1}, column {column}: {cause}");
    }

    private readonly string Decode()
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Refuse(NotUnicode);
        }
    }

    private readonly string Found() => reader.TokenType switch
    {
        JsonTokenType.StartObject => "an object",
        JsonTokenType.StartArray => "a list",
        JsonTokenType.String => $"the text {TerminalText.Quote(Decode())}",
        _ => System.Text.Encoding.UTF8.GetString(reader.ValueSpan[..Math.Min(40, reader.ValueSpan.Length)]),
    };

    /// <summary>An object being read.</summary>
    public record struct Fields(string What, string[] Names, bool SkipsUnknown, long Start)
    {
        /// <summary>A bit for each of the names met so far.</summary>
        public int Seen { get; set; }
    }
}
