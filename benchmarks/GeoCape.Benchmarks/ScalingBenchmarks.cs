using BenchmarkDotNet.Attributes;
using GeoCape.Core.Generation;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Benchmarks;

/// <summary>
/// How a price search grows with scenes × slots: the large size, then ten times the scenes or the slots.
/// </summary>
public class ScalingBenchmarks
{
    private Instance? instance;
    private PriceSearch? search;

    [Params("280 x 1920", "2800 x 1920", "280 x 19200")]
    public string Size { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        const int SecondsInDay = 16 * 3600;
        int[] size = [.. Size.Split(" x ").Select(int.Parse)];
        var instrument = new Instrument("scaled", size[0], SecondsInDay / size[1]);
        instance = InstanceGenerator.Generate(new Recipe(instrument, Experiment.Survey, 6, 0) { IsMixed = true });
        search = Start().Run(200, 0, () => false);
    }

    [Benchmark]
    public void Iteration() => search!.Iterate();

    /// <summary>What it allocates is all the memory that the search needs.</summary>
    [Benchmark]
    public double Memory() => Start().Estimate;

    private PriceSearch Start()
    {
        var space = SearchSpace.Whole(new Problem(instance!));
        return new PriceSearch(space, new float[space.Timeline.Cells], Pace.Quick);
    }
}
