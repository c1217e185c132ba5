using System.Diagnostics;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Solvers;
using GeoCape.Testing;

namespace GeoCape.Benchmarks;

/// <summary>Holds the solver and the checker against exhaustive search on tiny instances of every scale.</summary>
/// <remarks>
/// Every fourth is a mission, and every fifth is solved with sizes at which it counts as a large one.
/// </remarks>
internal static class Soak
{
    /// <returns>The exit code: 1 if anything was false, failed, or was not proved in 2 s.</returns>
    public static int Run(int count, int firstSeed, bool certify)
    {
        var (faults, open, slowest) = (0, 0, 0.0);
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(2), Threads = 1, Certify = certify };
        foreach (var seed in Enumerable.Range(firstSeed, count))
        {
            var instance = seed % 4 == 3 ? ScaledMissions.Of(seed / 4) : RandomInstances.Scaled(seed);
            var parameters = seed % 5 == 4 ? Thresholds.Lowered[seed / 5 % Thresholds.Lowered.Count] : "";
            var optimum = Exhaustive.Search(instance);
            var clock = Stopwatch.StartNew();
            string? fault;
            try
            {
                var result = Solver.Run(instance, options, parameters);
                slowest = Math.Max(slowest, clock.Elapsed.TotalSeconds);
                var absurd = instance.Instruments.Count > 1
                    ? result
                    : result with { Prices = RandomInstances.AbsurdPrices(new Random(seed), 12) };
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
