using System.Text;
using GeoCape.Core.Files;

namespace GeoCape.Core.Operating;

/// <summary>Keeps a mission's state, commands, schedule and journal in step, wherever the process is killed.</summary>
/// <remarks>
/// A step is first stored whole as an intent. It counts from the moment that a byte of its commands is appended, since
/// someone may have read that. Recovery completes a step that counts, and drops one that does not, whose commands
/// might by then be too late. The caller must have the folder to itself.
/// </remarks>
internal sealed class Ledger
{
    public const string StateFolder = ".geocape";

    private const string Version = "geocape-mission/1";

    private readonly string commands, current, journal, committed, intended;
    private Step last;

    /// <param name="folder">The mission's, which may be new.</param>
    /// <param name="first">The state of a new mission.</param>
    /// <exception cref="BadInputException">The folder's files do not belong together.</exception>
    public Ledger(string folder, MissionState first)
    {
        (commands, current) = (Path.Combine(folder, "commands.csv"), Path.Combine(folder, "current.csv"));
        journal = Path.Combine(folder, "journal.jsonl");
        committed = Path.Combine(folder, StateFolder, "mission.json");
        intended = Path.Combine(folder, StateFolder, "mission.next.json");
        foreach (var part in new[] { folder, Path.Combine(folder, StateFolder) }.Where(Directory.Exists))
        {
            // A killed run may have left half of a file that it was replacing.
            Array.ForEach(Directory.GetFiles(part, ".geocape-*.tmp"), File.Delete);
        }

        var intent = File.Exists(intended) ? StoredJson.Read<Step>(intended, Version) : null;
        if (intent is not null && (intent.Commands.Text == "" || LengthOf(commands) > intent.Commands.From))
        {
            Complete(last = intent);
        }
        else if (File.Exists(committed))
        {
            last = StoredJson.Read<Step>(committed, Version);
            File.Delete(intended);
            CheckCommands(last.Commands.End, last.Commands.End);
            AtomicFile.Write(current, CommandTables.Current(State.Bookings));
        }
        else
        {
            CheckCommands(0, 0);
            Store(last = new Step(Version, 0, new(0, CommandTables.CommandsHeader), new(LengthOf(journal), ""), first));
        }
    }

    public MissionState State => last.State;

    /// <summary>Called between the writes of a step, where a test ends the run.</summary>
    public Action AfterWrite { get; set; } = () => { };

    /// <summary>Deletes the ledger's own files.</summary>
    public static void Delete(string folder) => Array.ForEach(
        ["current.csv", "journal.jsonl", "commands.csv", Path.Combine(StateFolder, "mission.json")],
        name => File.Delete(Path.Combine(folder, name)));

    /// <exception cref="IOException">A file cannot be written. Open the ledger again before the next step.</exception>
    public void Commit(MissionState state, IReadOnlyList<Order> orders, IEnumerable<JournalEntry> entries)
    {
        CheckCommands(last.Commands.End, last.Commands.End);
        var step = new Step(
            Version,
            last.Sequence + orders.Count,
            new Tail(last.Commands.End, CommandTables.Commands(orders, last.Sequence)),
            new Tail(LengthOf(journal), string.Concat(entries.Select(StoredJson.Line))),
            state);
        Store(step);
        last = step;
    }

    private static long LengthOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    /// <summary>Writes what the file still lacks of a tail. One that was rotated away begins anew.</summary>
    private static void Append(string path, Tail tail)
    {
        var bytes = Encoding.UTF8.GetBytes(tail.Text);
        using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
        file.Write(bytes.AsSpan((int)Math.Clamp(file.Length - tail.From, 0, bytes.Length)));
        file.Flush(flushToDisk: true);
    }

    private void Store(Step step)
    {
        AtomicFile.Write(intended, StoredJson.Line(step));
        AfterWrite();
        Complete(step);
    }

    private void Complete(Step step)
    {
        CheckCommands(step.Commands.From, step.Commands.End);
        Append(commands, step.Commands);
        AfterWrite();
        AtomicFile.Write(current, CommandTables.Current(step.State.Bookings));
        AfterWrite();
        Append(journal, step.Journal);
        AfterWrite();
        File.Move(intended, committed, overwrite: true);
    }

    private void CheckCommands(long least, long most)
    {
        if (LengthOf(commands) is var length && (length < least || length > most))
        {
            throw Refusal.Of(commands, $"it has {length:N0} bytes, but this mission has written {most:N0}; "
                + "put back the file as it was, or start anew in another folder");
        }
    }

    /// <summary>The text that a step appends to a file of so many bytes.</summary>
    private sealed record Tail(long From, string Text)
    {
        internal long End => From + Encoding.UTF8.GetByteCount(Text);
    }

    private sealed record Step(string Format, long Sequence, Tail Commands, Tail Journal, MissionState State);
}
