using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Baselines.Interval;

/// <summary>The talk's CP Optimizer model on CP-SAT, with every extension.</summary>
internal sealed class IntervalStrategy : TalkStrategy
{
    private const double BytesPerObservationMode = 150_000;
    private const double BytesPerTerm = 2_000;

    /// <summary>
    /// One thread then takes turns between complete search and neighbourhood search, as CP Optimizer does.
    /// </summary>
    private static readonly Dictionary<string, string> Options = new() { ["interleave_search"] = "true" };

    public override double EstimateBytes(Problem problem)
    {
        var scenes = SceneStarts.Of(problem);
        var setupTerms = SetupPairs(problem, scenes).Sum(pair =>
            (Intervals(scenes[pair.One]) * Classes(scenes[pair.Other], pair.Back))
            + (Intervals(scenes[pair.Other]) * Classes(scenes[pair.One], pair.Forth)));
        return (BytesPerTerm * setupTerms) + scenes.Sum(scene =>
            Intervals(scene)
            * (BytesPerObservationMode + (BytesPerTerm * (scene.Ranges.Length + scene.Rules.Fixed.Length))));

        static double Intervals(SceneStarts scene) => (double)scene.MostObservations * scene.Rules.Modes.Length;
    }

    public override TalkModel Build(Problem problem, Placement[] incumbent)
    {
        var (sat, scenes, known) = (new HintedSat(), SceneStarts.Of(problem), incumbent.ToLookup(one => one.Scene));
        var scale = new GainScale(problem, NativeEngine.CpSat, SceneStarts.ObjectiveTerms(problem));
        var chains = Array.ConvertAll(scenes, scene =>
            new IntervalChain(
                sat, scale, scene, problem.SetupBetween(scene.Index, scene.Index), [.. known[scene.Index]]));
        sat.NoOverlap([.. chains.SelectMany(chain => chain.Intervals(padding: 0)).SelectMany(modes => modes)]);

        // Two observations keep their setups exactly when they do not overlap once each is padded by its setup
        // towards the other. That binds every pair, not only neighbours, and so needs no triangle inequality.
        foreach (var (one, other, forth, back) in SetupPairs(problem, scenes))
        {
            var rivals = PaddedClasses(chains[other], back);
            foreach (var own in PaddedClasses(chains[one], forth))
            {
                rivals.ForEach(rival => sat.NoOverlap([.. own, .. rival]));
            }
        }

        return new TalkModel(
            sat.ToRequest() with { Options = Options },
            scale,
            values => [.. chains.SelectMany(chain => chain.Decode(values))]);
    }

    private static IEnumerable<(int One, int Other, int Forth, int Back)> SetupPairs(
        Problem problem, SceneStarts[] scenes) =>
        from one in Enumerable.Range(0, problem.Setups.Longest > 0 ? scenes.Length : 0)
        from other in Enumerable.Range(0, one)
        let forth = problem.SetupBetween(scenes[one].Index, scenes[other].Index)
        let back = problem.SetupBetween(scenes[other].Index, scenes[one].Index)
        where forth > 0 || back > 0
        select (one, other, forth, back);

    /// <summary>
    /// How many observations of a scene must pass before one is sure to be clear of another's padding.
    /// </summary>
    private static int Classes(SceneStarts scene, int padding) => padding == 0 ? 1 : Math.Min(
        scene.MostObservations,
        ((scene.Rules.Modes.Max(mode => mode.Duration) + padding - 1) / scene.Rules.Gain.MinSeparation) + 1);

    /// <summary>
    /// A scene's padded intervals may overlap one another, so they are dealt into classes in which none can.
    /// </summary>
    private static List<int[]> PaddedClasses(IntervalChain chain, int padding)
    {
        var classes = Classes(chain.Scene, padding);
        return [.. chain.Intervals(padding).Index()
            .GroupBy(one => one.Index % classes, (_, members) => members.SelectMany(one => one.Item).ToArray())];
    }
}
