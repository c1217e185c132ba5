using System.Diagnostics;
using GeoCape.Client.CommandLine;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Client.Bench;

/// <summary>
/// Measures what users run: <c>geocape solve</c>, in a process that shares nothing with the other trials.
/// </summary>
internal sealed class TrialRunner(string folder, int threads)
{
    private static readonly TimeSpan BetweenSamples = TimeSpan.FromMilliseconds(50);

    /// <exception cref="InvalidOperationException">The solve failed, or a result does not pass the checker.</exception>
    public async Task<Trial[]> RunAsync(Contender contender, int seed, string[] files, CancellationToken cancellation)
    {
        var results = Path.GetFullPath(Path.Combine(folder, contender.Name, $"seed-{seed}"));
        var state = Path.Combine(Directory.CreateDirectory(results).FullName, ".geocape");
        string[] strategies =
            contender.Strategies is [] ? [] : ["--strategies", string.Join(',', contender.Strategies)];

        string[] work = contender.WorkLimit is { } limit ? ["--work-limit", $"{limit}"] : [];

        // A first pass would interrupt the exact solvers, which then start again from nothing.
        var peakBytes = await SolveAsync(
            $"{contender.Name}, seed {seed}",
            [
                .. files.Select(Path.GetFullPath), "--out", results, "--state", state, "--fresh", "--first-pass", "0",
                "--threads", $"{threads}", "--seed", $"{seed}", "--time-limit", $"{contender.TimeLimit.TotalSeconds}",
                .. strategies, .. work,
            ],
            contender.Parameters,
            cancellation);
        Directory.Delete(state, recursive: true);
        return Array.ConvertAll(files, file =>
        {
            var path = FolderFiles.ResultFor(file, results);
            var result = ResultFile.Read(path);
            return ResultChecker.Check(InstanceFile.Read(file), result).Faults is [var fault, ..]
                ? throw new InvalidOperationException($"{path} fails its check: {fault}")
                : new Trial(contender, seed, Path.GetFileNameWithoutExtension(file), result, peakBytes);
        });
    }

    private static async Task<long?> SolveAsync(
        string label, string[] arguments, string parameters, CancellationToken cancellation)
    {
        var program = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet"
            ? [typeof(TrialRunner).Assembly.Location]
            : [];
        using var solve = Process.Start(new ProcessStartInfo(program, [.. assembly, "solve", .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [ParameterText.Variable] = parameters },
        })!;
        solve.ErrorDataReceived += (_, line) => PassOn(label, line.Data);
        solve.BeginErrorReadLine();
        solve.BeginOutputReadLine();
        var (memory, exit) = (new TreeMemory(solve.Id), solve.WaitForExitAsync(CancellationToken.None));
        using (cancellation.Register(() => solve.Kill(entireProcessTree: true)))
        {
            while (await Task.WhenAny(exit, Task.Delay(BetweenSamples, CancellationToken.None)) != exit)
            {
                memory.Sample();
            }
        }

        cancellation.ThrowIfCancellationRequested();
        return solve.ExitCode == ExitCode.Done
            ? memory.PeakBytes
            : throw new InvalidOperationException($"{label}: solve ended with exit code {solve.ExitCode}");
    }

    /// <summary>Shows the child's warnings and errors, but not its progress.</summary>
    private static void PassOn(string label, string? line)
    {
        if (line?.Split(": ", 2) is [var kind and ("warning" or "error"), var message]
            && !message.Contains(ParameterText.Note, StringComparison.Ordinal))
        {
            Console.Error.WriteLine($"{kind}: {label}: {message}");
        }
    }
}
