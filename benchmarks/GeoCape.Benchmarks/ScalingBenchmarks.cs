using BenchmarkDotNet.Attributes;
using GeoCape.Core.Generation;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;

namespace GeoCape.Benchmarks;

/// <summary>
/// How a price search grows with scenes × slots: the large size, then ten times the scenes or ten days on end.
/// </summary>
public class ScalingBenchmarks
{
    private const int DaySlots = 1920;

    private Instance? instance;
    private VolumeAlgorithm? search;

    [Params("280 x 1920", "2800 x 1920", "280 x 19200")]
    public string Size { get; set; } = "";

    [Params(false, true)]
    public bool IsGraded { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        int[] size = [.. Size.Split(" x ").Select(int.Parse)];
        var recipe = new Recipe(new Instrument("scaled", size[0], 30), Experiment.Survey, 6, 0);
        var day = InstanceGenerator.Generate(recipe with { IsMixed = true, IsGraded = IsGraded });
        int[] starts = [.. Enumerable.Range(0, size[1] / DaySlots).Select(index => index * DaySlots)];
        instance = day with
        {
            Scenes = [.. day.Scenes.Select(scene => scene with
            {
                Windows =
                    [.. starts.SelectMany(by => scene.Windows.Select(w => new SlotRange(w.First + by, w.Last + by)))],
                Quality = [.. starts.SelectMany(by =>
                    scene.Quality.Select(q => q with { First = q.First + by, Last = q.Last + by }))],
            })],
        };
        search = Start().Run(200, 0, () => false);
    }

    [Benchmark]
    public void Iteration() => search!.Iterate();

    /// <summary>What it allocates is all the memory that the search needs.</summary>
    [Benchmark]
    public double Memory() => Start().Estimate;

    private VolumeAlgorithm Start()
    {
        var space = SearchSpace.Whole(new Problem(instance!));
        return new VolumeAlgorithm(space, new float[space.Timeline.Cells], Pace.Quick);
    }
}
