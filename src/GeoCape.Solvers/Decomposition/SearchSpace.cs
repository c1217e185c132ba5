using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Decomposition;

/// <summary>
/// The schedules that hold some pinned observations and otherwise use only free nodes. The whole instance, a
/// reduced one, a neighbourhood and a subproblem are all search spaces, so every method works on each. Immutable.
/// </summary>
/// <param name="Problem">The instance.</param>
/// <param name="Timeline">How its time is priced.</param>
/// <param name="Pins">The fixed observations, and any others that every schedule here holds.</param>
/// <param name="Tracks">What is left to plan.</param>
/// <param name="Constant">What the pins gain outside the tracks.</param>
/// <param name="Scale">The unit of every price and profit in a track: one of the <see cref="Scales"/>.</param>
internal sealed record SearchSpace(
    Problem Problem, Timeline Timeline, Placement[] Pins, Track[] Tracks, double Constant, double Scale)
{
    private static readonly ConditionalWeakTable<Problem, SearchSpace> Wholes = [];
    private static readonly ConditionalWeakTable<Problem, SearchSpace> Coarse = [];

    public Parameters Parameters { get; init; } = Parameters.Default;

    /// <summary>By row of the timeline, in its unit: what the pins leave of its limit.</summary>
    public required double[] Limits { get; init; }

    /// <summary>The same for its penalty, which is the highest that its price may be.</summary>
    public required double[] Penalties { get; init; }

    /// <summary>A cost that no observation would pay, and a bonus that none would pass up.</summary>
    public required float Overwhelming { get; init; }

    /// <summary>The slots of all tracks together, free or not.</summary>
    public long Starts => Tracks.Sum(track => (long)track.Length);

    /// <summary>Whether its instruments sell every slot, and planning every track once takes milliseconds.</summary>
    public bool IsHuge => !Timeline.HasRoutes && Starts > Parameters.HugeStarts;

    /// <summary>Every schedule of the instance, at the scale of most of its scenes.</summary>
    /// <exception cref="TooLargeException">The tracks would not fit in memory.</exception>
    public static SearchSpace Whole(Problem problem) => Wholes.GetValue(
        problem, static key => new SpaceBuilder(key, new Timeline(key, true), Scales.Usual(key)).Build(key.Fixed));

    /// <summary>
    /// The same at a scale that suits a gap. Where far heavier scenes compete with one another, the gap is more than
    /// all the others could fill, and only steps of their size will close it.
    /// </summary>
    public static SearchSpace Whole(Problem problem, double gap) =>
        Whole(problem) is var usual && gap > usual.Scale * problem.Slots
            && Scales.Largest(problem) > Scales.Spread * usual.Scale
            ? Coarse.GetValue(problem, key =>
                new SpaceBuilder(key, usual.Timeline, Scales.Largest(key)).Build(key.Fixed))
            : usual;

    /// <summary>Every schedule that is feasible once setups are ignored.</summary>
    public static SearchSpace WithoutSetups(Problem problem) => problem.Setups.Longest == 0
        ? Whole(problem)
        : new SpaceBuilder(problem, new Timeline(problem, false), Scales.Usual(problem)).Build(problem.Fixed);

    /// <summary>The gain that a total in the tracks' unit stands for.</summary>
    public double ToGain(double total) => Constant + (total * Scale);

    public double FromGain(double gain) => (gain - Constant) / Scale;

    /// <summary>
    /// A copy of some prices in which the cells outside the tracks, and those of the pins, cost nothing.
    /// </summary>
    public float[] Usable(float[] prices)
    {
        var usable = new float[prices.Length];
        foreach (var track in Tracks)
        {
            Interruption.Poll();
            var length = Math.Min(track.Length + track.Rules.Occupancy.Max() - 1, Timeline.Slots - track.First);
            for (var mode = 0; mode < track.Rules.Modes; mode++)
            {
                prices.AsSpan(track.FirstCell(mode), length).CopyTo(usable.AsSpan(track.FirstCell(mode)));
            }
        }

        foreach (var pin in Pins)
        {
            for (var group = 0; group < Timeline.Groups; group++)
            {
                if (Timeline.InstrumentOf(group) == Problem.InstrumentOf(pin))
                {
                    usable.AsSpan((group * Timeline.Stride) + pin.Slot, Problem.End(pin) - pin.Slot).Clear();
                }
            }
        }

        prices.AsSpan(Timeline.SlotCells, Limits.Length).CopyTo(usable.AsSpan(Timeline.SlotCells));
        return Cap(usable);
    }

    /// <summary>Lowers each row's price to its penalty, above which a bound would not hold.</summary>
    public float[] Cap(float[] prices)
    {
        for (var row = 0; row < Penalties.Length; row++)
        {
            ref var price = ref prices[Timeline.SlotCells + row];
            price = price > Penalties[row] ? (float)Penalties[row] : price;
            price = price > Penalties[row] ? MathF.BitDecrement(price) : price;
        }

        return prices;
    }
}
