using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using GeoCape.Benchmarks;
using GeoCape.Core.Results;
using Perfolizer.Horology;

var certify = args.Contains("--certify");
var (strategies, work) = (Named("--strategies="), Named("--work-limit="));
switch (args.Where(word => word != "--certify" && word != strategies && word != work).ToArray())
{
    case ["soak", var count, .. var seed]:
        return Soak.Run(Whole(count), Whole(seed.FirstOrDefault("0")), certify);
    case ["tail", var seconds, var threads, .. var paths]:
        return Tail.Run(paths, new SolveOptions
        {
            TimeLimit = TimeSpan.FromSeconds(Whole(seconds)),
            Threads = Whole(threads),
            Certify = certify,
            WorkLimit = work is null ? null : double.Parse(work.Split('=')[1], CultureInfo.InvariantCulture),
            Strategies = strategies?.Split('=', ',')[1..] ?? [],
        });
}

// In this process, because a generated project would not see the solvers' internals.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(150)).WithWarmupCount(3).WithIterationCount(10);
var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default);
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
return 0;

string? Named(string prefix) => args.FirstOrDefault(word => word.StartsWith(prefix, StringComparison.Ordinal));

static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
