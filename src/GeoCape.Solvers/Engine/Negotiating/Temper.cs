using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Negotiating;

/// <summary>The course of a negotiation, in units of the largest gain of a pair.</summary>
/// <param name="FirstPenalty">The penalty on a shared cell at the start.</param>
/// <param name="LastPenalty">The penalty at the end; it moves geometrically in between.</param>
/// <param name="Rate">How much of the penalty a sweep adds to the price of an overused cell.</param>
/// <param name="Noise">The most that a cell's cost is raised at random, to break ties alike for a whole run.</param>
internal readonly record struct Temper(double FirstPenalty, double LastPenalty, float Rate, float Noise)
{
    /// <summary>The gain step of a day of the classic size.</summary>
    private const double UsualGrain = 0.03;

    /// <summary>For finding prices from nothing: the penalty fades.</summary>
    public static Temper WarmUp => new(0.1, 0.003, 1, 1e-4f);

    /// <summary>For freeing prices that are nearly the best: a small penalty fades to almost none.</summary>
    public static Temper Shake => new(0.01, 0.0001, 1, 0);

    /// <summary>A huge instance's prices swing at that rate, and each of its shakes starts from better ones.</summary>
    public static Temper ShakeHuge(int turn) =>
        new(0.01 / Math.Pow(5, Math.Min(turn, 3) - 1), 0.0001 / turn, 0.3f, 0);

    /// <summary>Stays close to the prices, which is best where their bound is nearly tight.</summary>
    public static Temper Fine => new(0.0002, 0.05, 0.3f, 1e-4f);

    /// <summary>
    /// Leans on the penalty, for observations of several cells, whose prices promise more than can be had.
    /// </summary>
    public static Temper Coarse => new(0.007, 0.25, 0.07f, 1e-4f);

    /// <summary>Instances differ in what suits them, so successive turns take different tempers.</summary>
    public static Temper For(SearchSpace space, int turn) =>
        turn % 2 == 0 ? Fine : IsLumpy(space) ? Coarse : new Temper(0.0005, 0.05, 0.3f, 0.003f);

    /// <summary>For a short run. Each of these ranges holds the best value for some days.</summary>
    /// <param name="random">Chooses within them.</param>
    /// <param name="grain">
    /// The differences in gain that matter. A penalty far above them would tempt chains into losses that cannot be had.
    /// </param>
    public static Temper Draw(Random random, double grain = UsualGrain)
    {
        var size = Math.Clamp(grain / UsualGrain, 0.008, 1);
        return new(
            size * Between(0.001, 0.006),
            size * 0.1,
            (float)Between(0.15, size < 0.1 ? 0.5 : 1),
            (float)(size * Between(0.001, 0.015)));

        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }

    public static bool IsLumpy(SearchSpace space) =>
        space.Timeline.Groups > 1 || Array.Exists(space.Tracks, track => track.Rules.Occupancy.Max() > 1);

    public double PenaltyAt(double progress) => FirstPenalty * Math.Pow(LastPenalty / FirstPenalty, progress);
}
