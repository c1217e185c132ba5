using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>A valid instance in the indexed form that the checker and the solvers work on. Immutable.</summary>
internal sealed class Problem
{
    private readonly Dictionary<string, int> sceneIndex;
    private readonly Lazy<GainStep> step;
    private readonly Lazy<Worth> worth;
    private readonly Lazy<double> chainWork;

    /// <summary>The instance's ids, modes and limits must have been validated.</summary>
    public Problem(Instance instance)
    {
        Instance = instance;
        Setups = new SetupTable(instance);
        sceneIndex = instance.Scenes.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var closed = SlotRange.Merge(
            instance.Earliest > 0 ? instance.Blocked.Append(new(0, instance.Earliest - 1)) : instance.Blocked);
        var fixedOf = instance.Fixed.ToLookup(observation => observation.Scene);
        Scenes = [.. instance.Scenes.Select((scene, index) => Compile(scene, index, closed, fixedOf[scene.Id]))];
        Fixed = [.. Scenes.SelectMany(scene => scene.Fixed).OrderBy(placement => placement.Slot)];
        Slots = Scenes.Select(scene => scene.Open.Length > 0 ? scene.Open[^1].Last + 1 : 0)
            .Concat(Fixed.Select(End)).DefaultIfEmpty().Max();
        Units = new FixedPoint(Scenes.Select(scene => scene.LargestValue).DefaultIfEmpty().Max());
        (step, worth) = (new(() => GainStep.Of(Scenes)), new(() => new Worth(this)));
        chainWork = new(() => Scenes.Sum(BestChain.Work) + ((double)Fixed.Length * Scenes.Length / 8));
    }

    public Instance Instance { get; }

    public SceneRules[] Scenes { get; }

    public SetupTable Setups { get; }

    /// <summary>Every fixed observation, by slot. Alone they are a feasible schedule.</summary>
    public Placement[] Fixed { get; }

    /// <summary>One past the last slot that any observation can occupy.</summary>
    public int Slots { get; }

    /// <summary>What every schedule's gain is a multiple of.</summary>
    public GainStep Step => step.Value;

    public FixedPoint Units { get; }

    public Worth Worth => worth.Value;

    /// <summary>The size of gain that the <see cref="Tolerance"/> follows.</summary>
    public double Unit => Worth.Unit;

    /// <summary>About how many steps it takes to find every scene's best chain exactly.</summary>
    public double ChainWork => chainWork.Value;

    /// <summary>By setup group: the idle slots that follow its observations whatever comes next.</summary>
    public int[] Tails => field ??= Setups.Tails(Scenes);

    /// <summary>The slots that an observation keeps a group out of, setups on both sides included.</summary>
    public SlotRange Shadow(Placement placement, int group) => new(
        Math.Max(0, placement.Slot - Setups[group, Scenes[placement.Scene].Group]),
        End(placement) + Setups[Scenes[placement.Scene].Group, group] - 1);

    /// <summary>One past the last slot that an observation occupies.</summary>
    public int End(Placement placement) => placement.Slot + Scenes[placement.Scene].Modes[placement.Mode].Duration;

    public int SetupBetween(int firstScene, int secondScene) =>
        Setups[Scenes[firstScene].Group, Scenes[secondScene].Group];

    /// <summary>One scene with the instrument to itself, and no setups.</summary>
    public Problem Alone(int scene) => new(Instance with
    {
        Scenes = [Instance.Scenes[scene]],
        Setups = [],
        Fixed = [.. Scenes[scene].Fixed.Select(ToObservation)],
    });

    public Observation ToObservation(Placement placement) =>
        new(Scenes[placement.Scene].Id, placement.Slot, Scenes[placement.Scene].Modes[placement.Mode].Id);

    public int? IndexOf(string scene) => sceneIndex.TryGetValue(scene, out var index) ? index : null;

    /// <summary>The indexed form of an observation; null when its scene or its mode is unknown.</summary>
    public Placement? ToPlacement(Observation observation) =>
        sceneIndex.TryGetValue(observation.Scene, out var scene)
        && ModeIndex(Scenes[scene].Modes, observation) is >= 0 and var mode
            ? new Placement(scene, observation.Slot, mode)
            : null;

    private static int ModeIndex(ModeRules[] modes, Observation observation) =>
        Array.FindIndex(modes, mode => mode.Id == observation.Mode);

    private SceneRules Compile(Scene scene, int index, SlotRange[] closed, IEnumerable<Observation> pinned)
    {
        ModeRules[] modes = scene.Modes.Count > 0
            ? [.. scene.Modes.Select(mode => new ModeRules(mode.Id, mode.Duration, mode.Quality))]
            : [new ModeRules(null, scene.Duration, 1)];
        return new SceneRules(
            scene.Id,
            scene.Gain ?? Instance.Gain ?? throw new BadInputException($"scene '{scene.Id}' has no gain"),
            modes,
            Setups.GroupOf(scene),
            SlotRange.Subtract(SlotRange.Merge(scene.Windows), closed),
            [.. pinned.OrderBy(pin => pin.Slot).Select(pin => new Placement(index, pin.Slot, ModeIndex(modes, pin)))])
        {
            Quality = new QualityMap(scene.Quality),
            VisitValue = scene.VisitValue,
            Quota = scene.Quota is { Visits: > 0, Value: > 0 } ? scene.Quota : new Quota(0, 0),
            MaxVisits = scene.MaxVisits ?? int.MaxValue,
        };
    }
}
