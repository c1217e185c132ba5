using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;

namespace GeoCape.Solvers.Mip.Native;

/// <summary>
/// One child process. Its pipes are served by threads of their own, so that neither a frozen child nor a busy
/// thread pool can hold up the caller.
/// </summary>
internal sealed class ChildLink : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly Process process;
    private readonly BlockingCollection<NativeRequest?> commands = [];
    private readonly BlockingCollection<Reply> replies = [];
    private readonly Thread errorReader;
    private volatile string complaint = "";

    /// <exception cref="SolverCrashException">The process cannot be started.</exception>
    public ChildLink()
    {
        try
        {
            process = Process.Start(ChildLaunch.Describe())!;
        }
        catch (Win32Exception failure)
        {
            throw new SolverCrashException($"the solver process did not start: {failure.Message}");
        }

        Id = process.Id;
        var (input, output, errors) = (process.StandardInput, process.StandardOutput, process.StandardError);
        Serve(input.BaseStream, WriteCommands);
        Serve(output.BaseStream, ReadReplies);
        errorReader = Serve(errors.BaseStream, ReadErrors);
    }

    public int Id { get; }

    /// <summary>True once the child is gone and all that it said has been taken.</summary>
    public bool IsDead => replies.IsCompleted;

    public void Solve(NativeRequest request) => commands.Add(request);

    public void Stop() => commands.Add(null);

    /// <summary>The next reply; null when the wait ends first or the child is dead.</summary>
    public Reply? Take(TimeSpan wait, CancellationToken wake)
    {
        try
        {
            return replies.TryTake(out var reply, (int)Math.Ceiling(wait.TotalMilliseconds), wake) ? reply : null;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    public string CauseOfDeath()
    {
        errorReader.Join(TimeSpan.FromMilliseconds(200));
        var code = process.WaitForExit(TimeSpan.FromMilliseconds(200)) ? $" with exit code {process.ExitCode}" : "";
        return $"the solver process died{code}{(complaint.Length > 0 ? ": " : "")}{complaint}";
    }

    public void Dispose()
    {
        commands.CompleteAdding();
        process.Kill();
        process.Dispose();
    }

    private static Thread Serve(Stream pipe, Action<Stream> work)
    {
        var thread = new Thread(() =>
        {
            try
            {
                using (pipe)
                {
                    work(pipe);
                }
            }
            catch (Exception failure) when (failure is IOException or ObjectDisposedException)
            {
                // The child is gone, which the caller learns from the end of the replies.
            }
        })
        { IsBackground = true, Name = "solver pipe" };
        thread.Start();
        return thread;
    }

    private void WriteCommands(Stream pipe)
    {
        var writer = new BinaryWriter(new BufferedStream(pipe, BufferSize));
        foreach (var request in commands.GetConsumingEnumerable())
        {
            writer.Write((byte)(request is null ? Command.Stop : Command.Solve));
            if (request is not null)
            {
                Wire.WriteRequest(writer, request);
            }

            writer.Flush();
        }
    }

    private void ReadReplies(Stream pipe)
    {
        try
        {
            var reader = new BinaryReader(new BufferedStream(pipe, BufferSize));

            // The runtime may print before the child takes over its output, for instance when it fails to start.
            while (reader.ReadByte() != 0)
            {
            }

            while (true)
            {
                replies.Add(Wire.ReadReply(reader));
            }
        }
        finally
        {
            replies.CompleteAdding();
        }
    }

    private void ReadErrors(Stream pipe)
    {
        using var reader = new StreamReader(pipe);
        while (reader.ReadLine() is { } line)
        {
            // Stack traces are indented or starred, and follow the line that names the cause.
            if (line is [not (' ' or '\t' or '*'), ..])
            {
                complaint = string.Concat(line.Where(letter => !char.IsControl(letter)).Take(300));
            }
        }
    }
}
