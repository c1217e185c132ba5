using System.Text;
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
    private readonly HashSet<string> shared = [];
    private Utf8JsonReader reader;
    private string? fieldName;

    private JsonCursor(ReadOnlySpan<byte> text, string source)
    {
        this.text = text;
        this.source = source;
        reader = new Utf8JsonReader(
            text, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
    }

    public delegate T Reader<out T>(ref JsonCursor json);

    private readonly string Field => fieldName is null ? "the file" : TerminalText.Quote(fieldName);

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
            // Names are compared in place, since a table of setups has millions of them.
            var index = fields.Names.Length - 1;
            var plain = reader.ValueIsEscaped || !Ascii.IsValid(reader.ValueSpan) ? Decode() : null;
            while (index >= 0 && !(plain?.Equals(fields.Names[index], StringComparison.Ordinal)
                ?? Ascii.Equals(reader.ValueSpan, fields.Names[index])))
            {
                index--;
            }

            var name = index >= 0 ? fields.Names[index] : Decode();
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
                fields.Given |= 1 << index;
                fieldName = name;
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

    /// <summary>Reads an object whose names are the user's own.</summary>
    public Dictionary<string, T> Map<T>(Reader<T> readValue, int limit, string items)
    {
        var (map, what) = (new Dictionary<string, T>(), Field);
        _ = BeginObject(what, []);
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = fieldName = Decode();
            if (map.Count == limit || map.ContainsKey(name))
            {
                throw Refuse(
                    map.Count == limit ? $"more {items} than the limit of {limit:N0}" : $"{what} has {Field} twice");
            }

            reader.Read();
            map[name] = readValue(ref this);
        }

        return map;
    }

    public readonly void BeginList(string shape = "a list in square brackets")
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            throw Refuse($"{Field} needs {shape}, not {Found()}");
        }
    }

    public bool NextItem() => reader.Read() && reader.TokenType != JsonTokenType.EndArray;

    public void Skip() => reader.Skip();

    /// <summary>Null for a value of another shape: another program's field may have the same name as ours.</summary>
    public T? IfOurs<T>(Reader<T?> read)
        where T : class
    {
        var trial = this;
        Skip();
        try
        {
            return read(ref trial);
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    public readonly string Text() =>
        reader.TokenType == JsonTokenType.String
            ? Decode()
            : throw Refuse($"{Field} needs text in quotes, not {Found()}");

    /// <summary>Text that a file repeats many times, kept once.</summary>
    public readonly string SharedText()
    {
        var value = Text();
        return shared.TryGetValue(value, out var known) || !shared.Add(value) ? known! : value;
    }

    public readonly bool IsTrue() => reader.TokenType is JsonTokenType.True or JsonTokenType.False
        ? reader.GetBoolean()
        : throw Refuse($"{Field} needs true or false, not {Found()}");

    public readonly double Number() =>
        reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : throw Refuse($"{Field} needs a finite number, not {Found()}");

    public readonly int Integer() => LongInteger() is >= -int.MaxValue and <= int.MaxValue and var integer
        ? (int)integer
        : throw Refuse($"{Field} is past the limit: {Found()}");

    public readonly long LongInteger()
    {
        if (reader.TokenType == JsonTokenType.Number && reader.TryGetInt64(out var integer))
        {
            return integer;
        }

        // Spreadsheets and data frames write 13 as 13.0.
        if (reader.TokenType != JsonTokenType.Number || !double.IsInteger(Number()))
        {
            throw Refuse($"{Field} needs a whole number, not {Found()}");
        }

        return Math.Abs(Number()) < long.MaxValue
            ? (long)Number()
            : throw Refuse($"{Field} is past the limit: {Found()}");
    }

    /// <summary>Refuses an object that has been read if it lacks one of these fields.</summary>
    public readonly void Require(in Fields fields, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if ((fields.Given & (1 << Array.IndexOf(fields.Names, name))) == 0)
            {
                throw Missing(fields, name);
            }
        }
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
        _ => Encoding.UTF8.GetString(reader.ValueSpan[..Math.Min(40, reader.ValueSpan.Length)]),
    };

    /// <summary>An object being read.</summary>
    public record struct Fields(string What, string[] Names, bool SkipsUnknown, long Start)
    {
        /// <summary>A bit for each of the names met so far.</summary>
        public int Seen { get; set; }

        /// <summary>The same for those whose value was not null.</summary>
        public int Given { get; set; }
    }
}
