using static GeoCape.Core.Formats.Csv.CsvCells;

namespace GeoCape.Core.Operating;

/// <summary>The text of commands.csv and current.csv.</summary>
internal static class CommandTables
{
    public const string CommandsHeader = "sequence,issued,action,id,instrument,scene,mode,start,end\n";

    /// <summary>The rows that follow the command with this number.</summary>
    public static string Commands(IEnumerable<Order> orders, long last) => string.Concat(orders.Select((order, index) =>
        $"{last + 1 + index},{IsoTime.Format(order.Issued)},{(order.IsCancel ? "cancel" : "add")},"
            + $"{Cells(order.Booking)}\n"));

    public static string Current(IEnumerable<Booking> bookings) => "id,instrument,scene,mode,start,end,failed\n"
        + string.Concat(bookings.Select(booking => $"{Cells(booking)},{(booking.HasFailed ? "true" : "false")}\n"));

    private static string Cells(Booking booking) =>
        $"{booking.Id},{Field(booking.Instrument ?? "")},{Field(booking.Scene)},{Field(booking.Mode ?? "")},"
        + $"{IsoTime.Format(booking.Start)},{IsoTime.Format(booking.End)}";
}
