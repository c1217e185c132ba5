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
        var instruments = instance.Instruments.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        int[][] instrumentOf =
        [
            .. instance.Scenes.Select(scene => scene.Modes.DefaultIfEmpty()
                .Select(mode => instance.InstrumentOf(scene, mode) is { } id ? instruments[id] : 0).ToArray()),
        ];
        (InstrumentCount, Setups) = (Math.Max(1, instruments.Count), new SetupTable(instance, instrumentOf));
        sceneIndex = instance.Scenes.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var never = instance.Earliest > 0 ? instance.Blocked.Append(new(0, instance.Earliest - 1)) : instance.Blocked;
        SlotRange[][] closed =
        [
            .. instance.Instruments.Select(one => one.Blocked).DefaultIfEmpty([])
                .Select(blocked => SlotRange.Merge(never.Concat(blocked))),
        ];
        var fixedOf = instance.Fixed.ToLookup(observation => observation.Scene);
        Scenes =
        [
            .. instance.Scenes.Select((scene, index) =>
                Compile(scene, index, CompileModes(scene, index, instrumentOf[index], closed), fixedOf[scene.Id])),
        ];
        Fixed = [.. Scenes.SelectMany(scene => scene.Fixed).OrderBy(placement => placement.Slot)];
        Slots = Scenes.Select(scene => scene.Open.Length > 0 ? scene.Open[^1].Last + 1 : 0)
            .Concat(Fixed.Select(End)).DefaultIfEmpty().Max();
        Budgets = BudgetRules.Of(instance, Fixed);
        Requests = [.. instance.Requests.Select(request =>
            new RequestRules(request, sceneIndex[request.Scene], Scenes[sceneIndex[request.Scene]]))];
        RequestsOf = Enumerable.Range(0, Requests.Length).ToLookup(request => Requests[request].Scene);
        Changes = instance.Changes is var (cost, from)
            ? new ChangeRules(cost, from.Count, from.Select(ToPlacement).OfType<Placement>().ToHashSet())
            : null;
        Losses = [.. Requests.Select(request => request.Penalty).Append(Changes?.Cost ?? 0).Where(loss => loss > 0)];
        Units = new FixedPoint(Scenes.Select(scene => scene.LargestHalvedValue).Append(Changes?.Cost ?? 0)
            .Concat(RequestsOf.Select(ofScene => ofScene.Sum(request => Requests[request].Penalty))).Max());
        (step, worth) = (new(() => GainStep.Of(Scenes, Losses)), new(() => new Worth(this)));
        chainWork = new(() => Scenes.Sum(scene => BestChain.Work(this, scene)) + RowCharges.Work(this)
            + ((double)Fixed.Length * Scenes.Length / 8));
    }

    public Instance Instance { get; }

    public SceneRules[] Scenes { get; }

    public SetupTable Setups { get; }

    /// <summary>At least 1.</summary>
    public int InstrumentCount { get; }

    public BudgetRules[] Budgets { get; }

    public RequestRules[] Requests { get; }

    /// <summary>By scene: the positions of its requests.</summary>
    public ILookup<int, int> RequestsOf { get; }

    public ChangeRules? Changes { get; }

    /// <summary>Whether more than slots of one instrument ties its scenes together, or gains can be lost.</summary>
    public bool IsMission => InstrumentCount > 1 || Budgets.Length > 0 || Requests.Length > 0 || Changes is not null;

    /// <summary>The penalties and the cost of a change, where they are above 0.</summary>
    public double[] Losses { get; }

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

    /// <summary>
    /// Whether a figure is above another by no more than the <see cref="Tolerance"/>. Where losses can cancel gains,
    /// a figure near 0 is no sign of small values, so the tolerance does not shrink with it.
    /// </summary>
    public bool Closes(double bound, double gain) =>
        Tolerance.Closes(bound, gain, Unit) || (Losses.Length > 0 && bound - gain <= Tolerance.At(Unit));

    public int GroupOf(Placement placement) => Scenes[placement.Scene].Modes[placement.Mode].Group;

    public int InstrumentOf(Placement placement) => Scenes[placement.Scene].Modes[placement.Mode].Instrument;

    /// <summary>Null where the instance lists no instruments.</summary>
    public string? InstrumentIdOf(Placement placement) =>
        Instance.Instruments.ElementAtOrDefault(InstrumentOf(placement))?.Id;

    /// <summary>
    /// The slots that an observation keeps a group out of, setups on both sides included. For a group of another
    /// instrument that is the empty range from 0 to -1.
    /// </summary>
    public SlotRange Shadow(Placement placement, int group) => Setups.InstrumentOf(group) != InstrumentOf(placement)
        ? new(0, -1)
        : new(
            Math.Max(0, placement.Slot - Setups[group, GroupOf(placement)]),
            End(placement) + Setups[GroupOf(placement), group] - 1);

    /// <summary>One past the last slot that an observation occupies.</summary>
    public int End(Placement placement) => placement.Slot + Scenes[placement.Scene].Modes[placement.Mode].Duration;

    /// <summary>Between the scenes' first modes, and so between any where there is one instrument.</summary>
    public int SetupBetween(int firstScene, int secondScene) =>
        Setups[Scenes[firstScene].Group, Scenes[secondScene].Group];

    /// <summary>0 where they are on different instruments.</summary>
    public int SetupAfter(Placement first, Placement second) => Setups[GroupOf(first), GroupOf(second)];

    /// <summary>The least distance from the start of a scene's observation in one mode to that of its next.</summary>
    public int Nearest(int scene, int firstMode, int secondMode)
    {
        var (rules, first) = (Scenes[scene], Scenes[scene].Modes[firstMode]);
        return Math.Max(rules.Gain.MinSeparation, first.Duration + Setups[first.Group, rules.Modes[secondMode].Group]);
    }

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

    /// <summary>Modes with no windows of their own share one list of open slots for each instrument.</summary>
    private ModeRules[] CompileModes(Scene scene, int index, int[] instruments, SlotRange[][] closed)
    {
        var (windows, openOn) = (SlotRange.Merge(scene.Windows), new SlotRange[]?[closed.Length]);
        return [.. scene.Modes.DefaultIfEmpty().Zip(instruments, (mode, instrument) =>
        {
            var open = openOn[instrument] ??= SlotRange.Subtract(windows, closed[instrument]);
            return new ModeRules(
                mode?.Id, mode?.Duration ?? scene.Duration, mode?.Quality ?? 1, instrument,
                Setups.GroupOf(index, instrument),
                mode?.Windows is { } own ? SlotRange.Intersect(open, SlotRange.Merge(own)) : open);
        })];
    }

    private SceneRules Compile(Scene scene, int index, ModeRules[] modes, IEnumerable<Observation> pinned)
    {
        return new SceneRules(
            scene.Id,
            scene.Gain ?? Instance.Gain ?? throw new BadInputException($"scene '{scene.Id}' has no gain"),
            modes,
            modes[0].Group,
            Array.TrueForAll(modes, mode => mode.Open == modes[0].Open)
                ? modes[0].Open
                : SlotRange.Merge(modes.SelectMany(mode => mode.Open)),
            [.. pinned.OrderBy(pin => pin.Slot).Select(pin => new Placement(index, pin.Slot, ModeIndex(modes, pin)))])
        {
            Quality = new QualityMap(scene.Quality),
            VisitValue = scene.VisitValue,
            Quota = scene.Quota is { Visits: > 0, Value: > 0 } ? scene.Quota : new Quota(0, 0),
            MaxVisits = scene.MaxVisits ?? int.MaxValue,
        };
    }
}
