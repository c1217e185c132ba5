using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace GeoCape.EndToEnd.Tests.Support;

internal sealed record Finished(int ExitCode, string Output, string Error)
{
    /// <summary>Fails the test, showing what the process said, unless it ended with this code.</summary>
    public Finished Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"exit code {ExitCode} instead of {exitCode}\n{Error}\n{Output}");
        return this;
    }
}

/// <summary>A process whose output is collected as it runs. Disposing kills it.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();
    private readonly Task reading;
    private TaskCompletionSource written = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public ChildProcess(string program, string[] arguments, string folder, Dictionary<string, string> environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start);
        reading =
            Task.WhenAll(CollectAsync(process.StandardOutput, output), CollectAsync(process.StandardError, error));
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Output => Copy(output);

    public string Error => Copy(error);

    public async Task<Finished> WaitAsync()
    {
        await Task.WhenAll(reading, process.WaitForExitAsync()).WaitAsync(Patience);
        return new Finished(process.ExitCode, Output, Error);
    }

    /// <summary>Waits until either stream has shown a text.</summary>
    public async Task WaitForAsync(string text)
    {
        var limit = Task.Delay(Patience);
        while (true)
        {
            var (next, isOver) = (Volatile.Read(ref written).Task, reading.IsCompleted || limit.IsCompleted);
            if (Output.Contains(text, StringComparison.Ordinal) || Error.Contains(text, StringComparison.Ordinal))
            {
                return;
            }

            Assert.False(isOver, $"'{text}' never appeared in:\n{Error}\n{Output}");
            await Task.WhenAny(next, reading, limit);
        }
    }

    /// <summary>Sends a POSIX signal by name, such as INT, TERM, KILL, STOP or CONT.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Id.ToString(CultureInfo.InvariantCulture)}"]);
        kill.WaitForExit();
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private static string Copy(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private async Task CollectAsync(StreamReader reader, StringBuilder text)
    {
        var buffer = new char[4096];
        while (await reader.ReadAsync(buffer) is > 0 and var count)
        {
            lock (text)
            {
                text.Append(buffer, 0, count);
            }

            Interlocked.Exchange(ref written, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
        }
    }
}
