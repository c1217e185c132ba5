using BenchmarkDotNet.Attributes;
using GeoCape.Core.Formats;
using GeoCape.Core.Generation;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Pricing;

namespace GeoCape.Benchmarks;

/// <summary>
/// Planning every scene of a large or a graded instance once, at prices that a search has been working on.
/// </summary>
public class KernelBenchmarks
{
    private static readonly Recipe[] Graded =
    [
        .. Recipe.Series(Instrument.All, Experiment.All, [6], 0).Take(4).Select(day => day with { IsGraded = true }),
    ];

    private Track[] tracks = [];
    private float[] prices = [];
    private Chains scalar = new([]);
    private Chains vector = new([]);

    public static IEnumerable<string> Instances =>
        Directory.GetFiles(Folder).Select(Path.GetFileNameWithoutExtension).OfType<string>().Order()
            .Concat(Graded.Select(recipe => recipe.Name));

    [ParamsSource(nameof(Instances))]
    public string Instance { get; set; } = "";

    private static string Folder => Path.Combine(AppContext.BaseDirectory, "large");

    [GlobalSetup]
    public void Setup()
    {
        var space = SearchSpace.Whole(new Problem(Array.Find(Graded, recipe => recipe.Name == Instance) is { } graded
            ? InstanceGenerator.Generate(graded)
            : InstanceFile.Read(Path.Combine(Folder, Instance + ".json"))));
        var search = new VolumeAlgorithm(space, new float[space.Timeline.Cells], Pace.Quick);
        (tracks, prices) = (space.Tracks, search.Run(1000, 0, () => false).Best);
        (scalar, vector) = (new Chains(tracks, new ScalarKernel(tracks)), new Chains(tracks));
    }

    [Benchmark(Baseline = true)]
    public double Scalar() => PlanAll(scalar);

    /// <summary>The widest vectors that the processor has.</summary>
    [Benchmark]
    public double Vector() => PlanAll(vector);

    private double PlanAll(Chains chains)
    {
        var profit = 0.0;
        for (var track = 0; track < tracks.Length; track++)
        {
            profit += chains.Replan(track, prices);
        }

        return profit;
    }
}
