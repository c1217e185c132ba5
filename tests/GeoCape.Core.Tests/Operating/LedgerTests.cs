using GeoCape.Core.Operating;

namespace GeoCape.Core.Tests.Operating;

public sealed class LedgerTests : IDisposable
{
    private static readonly DateTimeOffset Noon = new(2025, 7, 15, 12, 0, 0, TimeSpan.Zero);
    private static readonly MissionState Empty = new() { Start = Noon, SlotSeconds = 288 };
    private static readonly Booking Bay = new("a-1", "=bay, \"north\"", Noon, Noon.AddMinutes(5));

    private const string Row = "1,2025-07-15T12:00:00Z,add,a-1,,\"'=bay, \"\"north\"\"\",,"
        + "2025-07-15T12:00:00Z,2025-07-15T12:05:00Z\n";

    private readonly string folder = Directory.CreateTempSubdirectory("geocape-test-").FullName;

    private string Commands => Path.Combine(folder, "commands.csv");

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [InlineData(4, true)]
    public void A_step_counts_once_its_commands_are_out_and_then_counts_once(int writes, bool counts)
    {
        KillAfter(writes);

        _ = new Ledger(folder, Empty);
        var ledger = new Ledger(folder, Empty);

        Assert.Equal(counts ? [Bay] : [], ledger.State.Bookings);
        Assert.Equal(CommandTables.CommandsHeader + (counts ? Row : ""), File.ReadAllText(Commands));
        Assert.Equal(counts ? 2 : 1, File.ReadAllLines(Path.Combine(folder, "current.csv")).Length);
        Assert.Equal(counts ? 1 : 0, File.ReadAllLines(Path.Combine(folder, "journal.jsonl")).Length);
    }

    [Fact]
    public void A_row_that_was_cut_short_is_completed()
    {
        KillAfter(1);
        File.AppendAllText(Commands, Row[..17]);

        Assert.Equal([Bay], new Ledger(folder, Empty).State.Bookings);
        Assert.Equal(CommandTables.CommandsHeader + Row, File.ReadAllText(Commands));
    }

    [Fact]
    public void Commands_that_another_has_changed_are_refused_and_left_alone()
    {
        _ = new Ledger(folder, Empty);
        File.AppendAllText(Commands, Row);

        var refusal = Assert.Throws<BadInputException>(() => new Ledger(folder, Empty));

        Assert.Contains("commands.csv: it has", refusal.Message);
        Assert.EndsWith(Row, File.ReadAllText(Commands));
    }

    [Theory]
    [InlineData("""{"format": "geocape-mission/2"}""", "its format is 'geocape-mission/2'")]
    [InlineData("""{"format": "geocape-mission/1", "state": """, "the file is damaged")]
    [InlineData("""{"format": "geocape-mission/1"}""", "the file is damaged")]
    public void A_later_or_damaged_state_is_refused(string text, string cause)
    {
        _ = new Ledger(folder, Empty);
        File.WriteAllText(Path.Combine(folder, Ledger.StateFolder, "mission.json"), text);

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => new Ledger(folder, Empty)).Message);
    }

    private void KillAfter(int writes)
    {
        var ledger = new Ledger(folder, Empty);
        ledger.AfterWrite = () => _ = --writes > 0 ? 0 : throw new TimeoutException();
        Assert.Throws<TimeoutException>(() => ledger.Commit(
            Empty with { Bookings = [Bay] }, [new Order(Noon, false, Bay)], [new JournalEntry(Noon, "plan")]));
    }
}
