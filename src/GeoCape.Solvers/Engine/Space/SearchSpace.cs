using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Space;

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

    /// <summary>A cost that no observation would pay, and a bonus that none would pass up.</summary>
    public float Overwhelming => (float)Math.Min(1e30, Scales.Overwhelming(Problem, Scale));

    /// <summary>The slots of all tracks together, free or not.</summary>
    public long Starts => Tracks.Sum(track => (long)track.Length);

    /// <summary>Whether it has one row of prices, and planning every track once takes milliseconds.</summary>
    public bool IsHuge => Timeline.Groups == 1 && Starts > 1_000_000;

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
            var cell = track.Row + track.First;
            var length = Math.Min(track.Length + track.Rules.Occupancy.Max() - 1, Timeline.Slots - track.First);
            prices.AsSpan(cell, length).CopyTo(usable.AsSpan(cell));
        }

        foreach (var pin in Pins)
        {
            for (var row = 0; row < usable.Length; row += Timeline.Stride)
            {
                usable.AsSpan((row + pin.Slot)..(row + Problem.End(pin))).Clear();
            }
        }

        return usable;
    }
}
