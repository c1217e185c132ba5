namespace GeoCape.Readers.Tests.Support;

/// <summary>
/// A GRIB2 message on a grid of whole degrees, written from WMO's templates with a byte for each value.
/// </summary>
internal sealed record Grib2
{
    public int Centre { get; init; } = 7;

    public (int Category, int Number) Parameter { get; init; } = (6, 1);

    public int LevelType { get; init; } = 10;

    public DateTimeOffset Run { get; init; } = Desk.Noon;

    public int StepMinutes { get; init; }

    /// <summary>The length of a mean that begins at the step; 0 for an instant.</summary>
    public int MeanMinutes { get; init; }

    public int? Member { get; init; }

    public (int Lat, int Lon) First { get; init; } = (40, 280);

    public (int Rows, int Columns) Size { get; init; } = (5, 8);

    /// <summary>
    /// 0 is eastwards, then southwards; 64 northwards; 128 westwards; 32 by column; 16 back and forth.
    /// </summary>
    public int Scanning { get; init; }

    /// <summary>Values are divided by ten to this power.</summary>
    public int Decimals { get; init; }

    /// <summary>From a latitude and a longitude from 0 to 359; null for a hole in the bitmap.</summary>
    public Func<int, int, int?> Value { get; init; } = (_, _) => 50;

    public static Grib2 Even(int value) => new() { Value = (_, _) => value };

    /// <summary>One message that holds these fields, which share the first one's grid and run.</summary>
    public static byte[] Message(params Grib2[] fields)
    {
        byte[] body =
            [.. fields[0].Identification(), .. fields[0].Grid(), .. fields.SelectMany(field => field.Field())];
        return [.. "GRIB"u8, 0, 0, 0, 2, .. Big(body.Length + 20, 8), .. body, .. "7777"u8];
    }

    public static byte[] File(params Grib2[] fields) => [.. fields.SelectMany(field => Message(field))];

    /// <summary>Negative numbers have their highest bit set.</summary>
    private static byte[] Big(long value, int bytes) =>
    [
        .. Enumerable.Range(0, bytes).Select(at =>
            (byte)((Math.Abs(value) >> (8 * (bytes - 1 - at))) | (at == 0 && value < 0 ? 0x80L : 0))),
    ];

    private static byte[] Section(byte number, byte[] content) => [.. Big(content.Length + 5, 4), number, .. content];

    private static byte[] Time(DateTimeOffset time) =>
        [.. Big(time.Year, 2), (byte)time.Month, (byte)time.Day, (byte)time.Hour, (byte)time.Minute, 0];

    private (int Lat, int Lon) At(int row, int column) => (
        First.Lat + ((Scanning & 64) > 0 ? row : -row),
        (First.Lon + ((Scanning & 128) > 0 ? -column : column) + 360) % 360);

    private byte[] Identification() => Section(1, [.. Big(Centre, 2), 0, 0, 4, 0, 1, .. Time(Run), 0, 1]);

    private byte[] Grid()
    {
        var last = At(Size.Rows - 1, Size.Columns - 1);
        return Section(3, [
            0, .. Big(Size.Rows * Size.Columns, 4), 0, 0, 0, 0, 6, .. new byte[15], .. Big(Size.Columns, 4),
            .. Big(Size.Rows, 4), .. new byte[8], .. Angle(First.Lat), .. Angle(First.Lon), 48, .. Angle(last.Lat),
            .. Angle(last.Lon), .. Angle(1), .. Angle(1), (byte)Scanning,
        ]);

        static byte[] Angle(int degrees) => Big(degrees * 1_000_000L, 4);
    }

    private byte[] Field()
    {
        var line = (Scanning & 32) > 0 ? Size.Rows : Size.Columns;
        var values = Enumerable.Range(0, Size.Rows * Size.Columns)
            .Select(cell => Math.DivRem(cell, line))
            .Select(at => (Scanning & 16) > 0 && at.Quotient % 2 == 1 ? (at.Quotient, line - 1 - at.Remainder) : at)
            .Select(at => (Scanning & 32) > 0 ? At(at.Item2, at.Item1) : At(at.Item1, at.Item2))
            .Select(place => Value(place.Lat, place.Lon)).ToList();
        byte[] data = [.. values.OfType<int>().Select(value => (byte)value)];
        byte[] bitmap =
        [
            .. values.Chunk(8).Select(eight =>
                (byte)eight.Select((value, bit) => value is null ? 0 : 0x80 >> bit).Sum()),
        ];
        byte[] tail = Member is { } member ? [3, (byte)member, 9]
            : MeanMinutes == 0 ? []
            : [.. Time(Run.AddMinutes(StepMinutes + MeanMinutes)), 1, 0, 0, 0, 0, 0, 2, 0,
                .. Big(MeanMinutes, 4), 255, 0, 0, 0, 0];
        return
        [
            .. Section(4, [
                0, 0, 0, (byte)(Member is not null ? 1 : MeanMinutes > 0 ? 8 : 0), (byte)Parameter.Category,
                (byte)Parameter.Number, 2, 0, 96, 0, 0, 0, 0, .. Big(StepMinutes, 4), (byte)LevelType, 0, 0, 0, 0, 0,
                255,
                0, 0, 0, 0, 0, .. tail,
            ]),
            .. Section(5, [.. Big(data.Length, 4), 0, 0, .. new byte[6], .. Big(Decimals, 2), 8, 0]),
            .. Section(6, data.Length == values.Count ? [255] : [0, .. bitmap]),
            .. Section(7, data),
        ];
    }
}
