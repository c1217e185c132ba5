using System.Diagnostics;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Solvers;
using GeoCape.Testing;

namespace GeoCape.Benchmarks;

/// <summary>Holds the solver and the checker against exhaustive search on tiny instances of every scale.</summary>
internal static class Soak
{
    /// <returns>The exit code: 1 if anything was false, failed, or was not proved in 2 s.</returns>
    public static int Run(int count, int firstSeed, bool certify)
    {
        var (faults, open, slowest) = (0, 0, 0.0);
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(2), Threads = 1, Certify = certify };
        foreach (var seed in Enumerable.Range(firstSeed, count))
        {
            var instance = RandomInstances.Scaled(seed);
            var optimum = Exhaustive.Search(instance);
            var clock = Stopwatch.StartNew();
            string? fault;
            try
            {
                var result = Solver.Solve(instance, options);
                slowest = Math.Max(slowest, clock.Elapsed.TotalSeconds);
                var absurd = result with { Prices = RandomInstances.AbsurdPrices(new Random(seed), 12) };
                fault = Verdicts.Fault(instance, result, optimum) ?? Verdicts.Fault(instance, absurd, optimum)
                    ?? result.Provenance!.Notes.FirstOrDefault(note =>
                        note.Contains("failed") || note.Contains("rejected"));
                if (result.StopReason != StopReason.Optimal
                    || (certify && !ResultChecker.Check(instance, result).IsCertified))
                {
                    Console.WriteLine($"seed {seed} is open, from {result.Gain} to {result.Bound}");
                    InstanceFile.Write($"soak-{seed}.json", instance);
                    open++;
                }
            }
            catch (Exception failure)
            {
                fault = failure.Message;
            }

            if (fault is not null)
            {
                Console.WriteLine($"seed {seed}: {fault}");
                InstanceFile.Write($"soak-{seed}.json", instance);
                faults++;
            }
        }

        Console.WriteLine(
            $"{count} instances: {faults} faults, {open} open after 2 s, the slowest took {slowest:F2} s");
        return faults + open == 0 ? 0 : 1;
    }
}
