using GeoCape.Grains.Storage;
using Microsoft.Data.Sqlite;

namespace GeoCape.Silo.Storage;

/// <summary>A change to a row, which holds only if the row still has the expected tag. No JSON deletes it.</summary>
internal sealed record RowChange(string Key, long? ExpectedTag, byte[]? Json);

/// <summary>Tagged JSON documents in one SQLite table. Reads never wait for a write to reach the disk.</summary>
internal sealed class SqliteStore : IDisposable
{
    private const int SchemaVersion = 1;
    private const int DiskFull = 13;
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    private readonly string path;
    private readonly SqliteConnection writer;
    private readonly SqliteConnection reader;

    /// <param name="path">The database file; null keeps everything in memory.</param>
    /// <exception cref="StorageException">It cannot be opened.</exception>
    public SqliteStore(string? path)
    {
        this.path = path ?? ":memory:";
        var text = new SqliteConnectionStringBuilder { DataSource = this.path, Pooling = false }.ToString();
        writer = new SqliteConnection(text);
        reader = path is null ? writer : new SqliteConnection(text);
        try
        {
            writer.Open();
            Prepare();
            reader.Open();
        }
        catch (SqliteException failure)
        {
            Dispose();
            throw Explain("open", failure);
        }
    }

    public (long Tag, byte[] Json)? Read(string key)
    {
        try
        {
            lock (reader)
            {
                using var command = Command(reader, "SELECT tag, json FROM documents WHERE key = $key");
                command.Parameters.AddWithValue("$key", key);
                using var row = command.ExecuteReader();
                return row.Read() ? (row.GetInt64(0), row.GetFieldValue<byte[]>(1)) : null;
            }
        }
        catch (SqliteException failure)
        {
            throw Explain("read", failure);
        }
    }

    /// <summary>Makes changes in one transaction, which is on the disk when this returns. A tag rises by one.</summary>
    /// <returns>For each change, whether its row had the expected tag.</returns>
    public bool[] Write(IEnumerable<RowChange> changes)
    {
        try
        {
            lock (writer)
            {
                using var transaction = writer.BeginTransaction();
                bool[] applied = [.. changes.Select(Apply)];
                transaction.Commit();
                return applied;
            }
        }
        catch (SqliteException failure)
        {
            throw Explain("write", failure);
        }
    }

    public void Dispose()
    {
        lock (reader)
        {
            reader.Dispose();
        }

        lock (writer)
        {
            writer.Dispose();
        }
    }

    private static SqliteCommand Command(SqliteConnection connection, string sql)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        return command;
    }

    private void Prepare()
    {
        using var version = Command(writer, "PRAGMA user_version");
        var found = (long)version.ExecuteScalar()!;
        if (found > SchemaVersion)
        {
            Dispose();
            throw new StorageException($"{path} was written by a later version of geocape");
        }

        var creation = found > 0 ? "" : $"""
            BEGIN;
            CREATE TABLE documents (key TEXT PRIMARY KEY, tag INTEGER NOT NULL, json BLOB NOT NULL);
            PRAGMA user_version = {SchemaVersion};
            COMMIT;
            """;
        using var schema = Command(writer, $"PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; {creation}");
        schema.ExecuteNonQuery();
    }

    private bool Apply(RowChange change)
    {
        using var command = Command(writer, change switch
        {
            { Json: null } => "DELETE FROM documents WHERE key = $key AND tag = $tag",
            { ExpectedTag: null } => "INSERT OR IGNORE INTO documents VALUES ($key, 1, $json)",
            _ => "UPDATE documents SET tag = tag + 1, json = $json WHERE key = $key AND tag = $tag",
        });
        command.Parameters.AddWithValue("$key", change.Key);
        command.Parameters.AddWithValue("$tag", change.ExpectedTag ?? 0);
        command.Parameters.AddWithValue("$json", change.Json ?? []);
        return command.ExecuteNonQuery() == 1;
    }

    private StorageException Explain(string action, SqliteException failure) => new(
        $"cannot {action} {path}: " + failure.SqliteErrorCode switch
        {
            DiskFull => "the disk is full; what is stored is intact",
            Corrupt or NotADatabase => "it is damaged, or not a geocape store; move it away to start over",
            _ => $"{failure.Message.TrimEnd('.')} (is the disk full?); what is stored is intact",
        });
}
