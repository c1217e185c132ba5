using BenchmarkDotNet.Attributes;
using GeoCape.Core.Formats;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Benchmarks;

/// <summary>Planning every scene of a large instance once, at prices that a search has been working on.</summary>
public class KernelBenchmarks
{
    private Track[] tracks = [];
    private float[] prices = [];
    private Chains scalar = new([]);
    private Chains vector = new([]);

    public static IEnumerable<string> Instances =>
        Directory.GetFiles(Folder).Select(Path.GetFileNameWithoutExtension).OfType<string>().Order();

    [ParamsSource(nameof(Instances))]
    public string Instance { get; set; } = "";

    private static string Folder => Path.Combine(AppContext.BaseDirectory, "large");

    [GlobalSetup]
    public void Setup()
    {
        var space = SearchSpace.Whole(new Problem(InstanceFile.Read(Path.Combine(Folder, Instance + ".json"))));
        var search = new PriceSearch(space, new float[space.Timeline.Cells], Pace.Quick);
        (tracks, prices) = (space.Tracks, search.Run(1000, 0, () => false).Best);
        (scalar, vector) = (new Chains(tracks, new ScalarKernel(tracks)), new Chains(tracks));
    }

    [Benchmark(Baseline = true)]
    public float Scalar() => PlanAll(scalar);

    /// <summary>The widest vectors that the processor has.</summary>
    [Benchmark]
    public float Vector() => PlanAll(vector);

    private float PlanAll(Chains chains)
    {
        var profit = 0f;
        for (var track = 0; track < tracks.Length; track++)
        {
            profit += chains.Replan(track, prices);
        }

        return profit;
    }
}
