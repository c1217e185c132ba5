using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Baselines.Disjunctive;

/// <summary>The talk's t and o for one observation, and what they are in the incumbent.</summary>
internal readonly record struct ChainLink(int Time, int Taken, int HintedTime, bool IsHinted);

/// <summary>
/// One scene's numbered observations: rows (3) to (16) of the talk's disjunctive MILP. An observation that is not
/// taken has the time of the one before it.
/// </summary>
internal sealed class ObservationChain
{
    private readonly HintedMilp milp;
    private readonly int horizon;

    private ObservationChain(HintedMilp milp, SceneStarts scene, int horizon)
    {
        (this.milp, Scene, this.horizon) = (milp, scene, horizon);
        var known = milp.IncumbentSlots(scene);
        Links = new ChainLink[scene.MostObservations];
        for (var number = 0; number < Links.Length; number++)
        {
            var isKnown = number < known.Length;
            var time = isKnown ? known[number] : known.LastOrDefault(scene.First);

            // (3), (4)
            Links[number] =
                new ChainLink(milp.Integer(scene.First, scene.Last, time), milp.Binary(isKnown), time, isKnown);
            AvoidUnobservable(Links[number]);
            if (number > 0)
            {
                ValueSeparation(Links[number - 1], Links[number]);
            }
        }
    }

    public SceneStarts Scene { get; }

    public ChainLink[] Links { get; }

    public static ObservationChain[] AddAll(HintedMilp milp, Problem problem) =>
        [.. SceneStarts.Of(problem).Select(scene => new ObservationChain(milp, scene, problem.Slots))];

    public static double Bytes(SceneStarts scene) =>
        scene.MostObservations * HintedMilp.Bytes(5.0 + scene.Ranges.Length, 26 + (4.0 * scene.Ranges.Length));

    public IEnumerable<Placement> Decode(double[] values) => Links
        .Where(link => values[link.Taken] > 0.5)
        .Select(link => new Placement(Scene.Index, (int)Math.Round(values[link.Time])));

    /// <summary>(5), (6): before or after each gap between windows. Not strict, so that slot 0 stays usable.</summary>
    private void AvoidUnobservable(ChainLink link)
    {
        foreach (var (early, late) in Scene.Ranges.Zip(Scene.Ranges.Skip(1)))
        {
            var isBefore = milp.Binary(link.HintedTime <= early.Last);
            milp.AtLeast(late.First, (link.Time, 1), (isBefore, late.First));
            milp.AtMost(horizon, (link.Time, 1), (isBefore, horizon - early.Last));
        }
    }

    private void ValueSeparation(ChainLink first, ChainLink second)
    {
        var gain = Scene.Rules.Gain;
        var (shortest, longest) = (gain.MinSeparation, Scene.LongestValued);
        var hinted = second.HintedTime - first.HintedTime;
        var separation = milp.Integer(0, horizon, hinted); // (9)
        var isValued = milp.Binary(hinted <= longest);
        milp.AtLeast(0, (second.Time, 1), (first.Time, -1), (second.Taken, -shortest)); // (7)
        milp.AtLeast(0, (first.Taken, 1), (second.Taken, -1)); // (8)
        milp.AtMost(0, (separation, 1), (second.Taken, -horizon)); // (10)
        milp.Exactly(0, (separation, 1), (second.Time, -1), (first.Time, 1)); // (11)
        milp.AtMost(horizon, (separation, 1), (isValued, horizon - longest)); // (12)
        milp.AtLeast(longest, (separation, 1), (isValued, longest)); // (13)

        // The talk's v is the sum of these two terms, which keeps the gains out of the rows.
        var hintedEarns = second.IsHinted && hinted <= longest;
        var earns = milp.Binary(hintedEarns, milp.Units(Scene, gain.ValueAtMin));
        var excess =
            milp.Integer(0, longest - shortest, hintedEarns ? hinted - shortest : 0, milp.Units(Scene, gain.Slope));
        milp.AtMost(0, (earns, 1), (isValued, -1)); // (14)
        milp.AtMost(0, (earns, 1), (second.Taken, -1)); // (15)

        // (16) The excess is the separation less its minimum where the pair earns, and otherwise 0.
        milp.AtMost(0, (excess, 1), (earns, shortest - longest));
        milp.AtMost(0, (excess, 1), (separation, -1), (earns, shortest));
        milp.AtMost(horizon, (separation, 1), (excess, -1), (earns, horizon - shortest));
    }
}
