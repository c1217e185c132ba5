using System.Diagnostics;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.Solvers;

namespace GeoCape.Benchmarks;

/// <summary>The spread of solving times over many instances, one after another in this process.</summary>
internal static class Tail
{
    public static int Run(IEnumerable<string> paths, SolveOptions options)
    {
        var (seconds, sizes, open, certified) = (new List<double>(), new List<int>(), 0, 0);
        foreach (var file in paths.SelectMany(path => Directory.Exists(path) ? FolderFiles.Instances(path) : [path]))
        {
            var (instance, clock) = (InstanceFile.Read(file), Stopwatch.StartNew());
            var result = Solver.Solve(instance, options);
            seconds.Add(clock.Elapsed.TotalSeconds);
            var report = ResultChecker.Check(instance, result);
            if (!report.IsValid)
            {
                Console.WriteLine($"{file}: {report.Faults[0]}");
                return 1;
            }

            (open, certified) = (open + (result.IsOptimal ? 0 : 1), certified + (report.IsCertifiedOptimal ? 1 : 0));
            sizes.AddRange(result.Proof is null ? [] : [ResultFile.ToJson(instance, result).Length / 1000]);
            if (seconds[^1] > (options.WorkLimit ?? options.TimeLimit.TotalSeconds) / 20 || !result.IsOptimal)
            {
                var steps = result.Provenance!.Improvements;
                var found = steps.FirstOrDefault(step => step.Gain == result.Gain);
                Console.WriteLine($"{instance.Name}: {seconds[^1]:F2} s, gain {result.Gain:G7} by {found?.Strategy} at "
                    + $"{found?.Seconds:F2} s, gap {result.Gap:P4} by {(steps is [.., var last] ? last.Strategy : "")} "
                    + string.Join("; ", result.Provenance.Notes));
            }
        }

        seconds.Sort();
        sizes.Sort();
        Console.WriteLine(
            $"{seconds.Count} instances in {seconds.Sum():F2} s: median {seconds[seconds.Count / 2]:F4} s, "
            + $"99th percentile {seconds[seconds.Count * 99 / 100]:F2} s, worst {seconds[^1]:F2} s; {open} open, "
            + $"{certified} certified, {sizes.Count} with a tree "
            + $"(median {sizes.ElementAtOrDefault(sizes.Count / 2)} kB, "
            + $"largest {sizes.LastOrDefault()} kB)");
        Console.WriteLine($"{Environment.CpuUsage.TotalTime.TotalSeconds:F1} s of CPU, with reading and checking");
        return 0;
    }
}
