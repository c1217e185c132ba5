using GeoCape.Core;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.Tables;

/// <summary>Reads each row's position: from a column for each coordinate, or from one that holds both.</summary>
internal sealed class Positions
{
    public static readonly Column Lat = new("lat", "latitude");
    public static readonly Column Lon = new("lon", "longitude", "long", "lng");

    private static readonly Column Both = new(
        "position", "latlon", "latlong", "latlng", "latitudelongitude", "lonlat", "longlat", "lnglat",
        "longitudelatitude", "coordinates", "coords", "location");

    private static readonly Axis North = new(Lat, "NS"), East = new(Lon, "EW");

    private readonly Table table;
    private readonly ReadSettings settings;
    private readonly Lazy<bool> isLonFirst;
    private readonly HashSet<Axis> allNegative = [];

    public Positions(Table table, ReadSettings settings)
    {
        (this.table, this.settings) = (table, settings);
        isLonFirst = new Lazy<bool>(FindOrder);
        HasColumns = Lat.IsIn(table.Headings) && Lon.IsIn(table.Headings);
        foreach (var axis in HasColumns ? [North, East] : Array.Empty<Axis>())
        {
            // The same coordinate may stand twice, in decimals and in minutes and seconds.
            var key = axis.Degrees.KeyIn(table.Headings);
            var twins = table.Headings.Index().Where(heading => heading.Item.Key == key).ToList();
            if (twins.DistinctBy(twin => twin.Item.Unit).Count() > 1)
            {
                table.Use(axis.Degrees, twins[0].Index);
            }
            else
            {
                table.Use(axis.Degrees);
            }

            UseParts(axis);
        }

        // Beside the two columns it only lends its hemispheres, and "location" may as well hold a name.
        if (Both.IsIn(table.Headings) && table.Use(Both) && HasColumns
            && !table.Rows().Take(100).Any(row => Angles.Two(row[Both]) is { First.Hemisphere: not null }))
        {
            table.Drop(Both);
        }
    }

    /// <summary>Whether each coordinate has a column of its own.</summary>
    public bool HasColumns { get; }

    /// <summary>The columns that a header lacks to give positions.</summary>
    public static List<Column> Missing(Heading[] header) => Both.IsIn(header) && Lat.IsIn(header) == Lon.IsIn(header)
        ? []
        : [.. new[] { Lat, Lon }.Where(column => !column.IsIn(header))];

    public static bool HasBothColumns(Heading[] header) => Lat.IsIn(header) && Lon.IsIn(header);

    /// <summary>The longitude runs from -180 to 360.</summary>
    public (double Lat, double Lon) Read(Table.Row row)
    {
        var pair = table.Has(Both) ? Pair(row) : null;
        if (!HasColumns || (pair is not null && row[Lat] == "" && row[Lon] == ""))
        {
            return pair is var (north, east) && Math.Abs(north.Signed) <= 90
                && (east.Hemisphere is null && settings.IsWestPositive == true ? -east.Degrees : east.Signed)
                    is >= -180 and <= 360 and var eastwards
                ? (north.Signed, eastwards)
                : throw row.Refuse(Both, "is not a position such as 37.6 N 76.1 W");
        }

        var lat = Coordinate(row, North, pair?.Lat) is >= -90 and <= 90 and var y
            ? y
            : throw row.Refuse(Lat, "is not a number of degrees from -90 to 90");
        var lon = Coordinate(row, East, pair?.Lon) is >= -180 and <= 360 and var x
            ? x
            : throw row.Refuse(Lon, "is not a number of degrees east, from -180 to 360");
        if (pair is { } other
            && Math.Abs(other.Lat.Signed - lat) + Math.Abs(Math.IEEERemainder(other.Lon.Signed - lon, 360)) > 0.1)
        {
            settings.Warn($"{table.PlaceOf(row.Line)}: {TerminalText.Quote(row[Both])} is not at {lat}, {lon}, "
                + "which is used");
        }

        return (lat, lon);
    }

    private void UseParts(Axis axis)
    {
        table.Use(axis.Side);

        // lat_min beside lat_max is the edge of a box, not minutes.
        if (table.UnitOf(axis.Degrees).StartsWith("deg", StringComparison.Ordinal) && table.Use(axis.Minutes))
        {
            table.Use(axis.Seconds);
        }
    }

    private double? Coordinate(Table.Row row, Axis axis, Angle? inPair)
    {
        var unit = table.UnitOf(axis.Degrees);
        if (Angles.One(row[axis.Degrees]) is not var (degrees, side))
        {
            return null;
        }

        if (row[axis.Minutes] != "")
        {
            var seconds = row[axis.Seconds] == "" ? 0 : TypedNumbers.Number(row[axis.Seconds]);
            degrees = TypedNumbers.Number(row[axis.Minutes]) is >= 0 and <= 60 and var minutes
                && seconds is >= 0 and <= 60 && double.IsInteger(degrees)
                ? double.CopySign(Angles.Sum(Math.Abs(degrees), minutes, seconds.Value), degrees)
                : throw row.Refuse(axis.Minutes, "does not go with whole degrees and seconds from 0 to 60");
        }

        degrees = unit.Contains("rad") ? Math.Round(double.RadiansToDegrees(degrees), 9) : degrees;
        side ??= row[axis.Side] == "" ? null : Angles.HemisphereIn(row[axis.Side]) ?? '?';
        if (side is not null)
        {
            return axis.Sides.Contains(side.Value) ? new Angle(degrees, side).Signed : null;
        }

        if (axis == East && settings.IsWestPositive is { } isWest)
        {
            return isWest ? -degrees : degrees;
        }

        if (Angles.HemisphereIn(table.HeadingOf(axis.Degrees)!.Unit) == axis.Sides[1])
        {
            return degrees >= 0 ? -degrees : NegativeTwice(row, axis, degrees);
        }

        // Some lists give the sign only where they spell the position out.
        return inPair is { Hemisphere: 'S' or 'W' } && degrees is > 0 and <= 180 ? -degrees : degrees;
    }

    /// <summary>A column headed W whose numbers are all negative says the same thing twice.</summary>
    private double NegativeTwice(Table.Row row, Axis axis, double degrees)
    {
        var (side, remedy) =
            (axis.Sides[1], axis == East ? "--positive-longitude east or west" : "N or S in each cell");
        if (allNegative.Add(axis) && table.Rows().Any(other => Angles.One(other[axis.Degrees])?.Degrees > 0))
        {
            throw row.Refuse(axis.Degrees, $"is negative under a heading that says {side}; settle it with {remedy}");
        }

        settings.Warn($"{table.Source}: the negative numbers under a heading that says {side} are read as {side}; "
            + $"{remedy} settles it");
        return degrees;
    }

    private (Angle Lat, Angle Lon)? Pair(Table.Row row) => Angles.Two(row[Both]) switch
    {
        ({ Hemisphere: 'N' or 'S' } lat, { Hemisphere: 'E' or 'W' } lon) => (lat, lon),
        ({ Hemisphere: 'E' or 'W' } lon, { Hemisphere: 'N' or 'S' } lat) => (lat, lon),
        ({ Hemisphere: null } first, var second) when !HasColumns =>
            isLonFirst.Value ? (second, first) : (first, second),
        _ => null,
    };

    private bool FindOrder()
    {
        var heading = table.HeadingOf(Both)!;
        var words = heading.Key.StartsWith("loc", StringComparison.Ordinal) || heading.Key[0] != 'l'
            ? Heading.KeyOf(heading.Unit)
            : heading.Key;
        return settings.IsLonFirst
            ?? words switch { ['l', 'a', 't', ..] => false, ['l', 'o' or 'n', ..] => true, _ => (bool?)null }
            ?? table.Rows().Select(row => Angles.Two(row[Both]) switch
            {
                { First.Degrees: < -90 or > 90 } => true,
                { Second.Degrees: < -90 or > 90 } => false,
                _ => (bool?)null,
            }).FirstOrDefault(shown => shown is not null)
            ?? throw Refusal.Of(
                table.Source,
                $"the column {TerminalText.Quote(heading.Text)} may have the latitude or the longitude first; "
                    + "settle it with --position-order lat-lon or lon-lat");
    }

    /// <param name="Degrees">The coordinate's own column.</param>
    /// <param name="Sides">The positive hemisphere's letter, then the negative one's.</param>
    private sealed record Axis(Column Degrees, string Sides)
    {
        public Column Minutes { get; } = Part(Degrees, "Minutes", "min", "m");

        public Column Seconds { get; } = Part(Degrees, "Seconds", "sec");

        public Column Side { get; } = new(
            Degrees.Name + "Hemisphere",
            [.. Part(Degrees, "Hemisphere", "hem", "dir", "direction", "ref").Keys, Sides.ToLowerInvariant()]);

        private static Column Part(Column whole, string name, params string[] shorter) => new(
            whole.Name + name,
            [.. from key in whole.Keys from end in shorter.Prepend(name.ToLowerInvariant()) select key + end]);
    }
}
