using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Primal.Negotiating;

/// <summary>The course of a negotiation's penalty, in units of a usual pair's gain.</summary>
/// <param name="First">The penalty on a shared cell at the start.</param>
/// <param name="Last">The penalty at the end; it moves geometrically in between.</param>
/// <param name="Rate">How much of the penalty a pass adds to the price of an overused cell.</param>
/// <param name="Noise">The most that a cell's cost is raised at random, to break ties alike for a whole run.</param>
internal readonly record struct PenaltySchedule(double First, double Last, float Rate, float Noise)
{
    /// <summary>The gain step of a day of the classic size.</summary>
    private const double UsualResolution = 0.03;

    /// <summary>For finding prices from nothing: the penalty fades.</summary>
    public static PenaltySchedule WarmUp => new(0.1, 0.003, 1, 1e-4f);

    /// <summary>Stays close to the prices, which is best where their bound is nearly tight.</summary>
    public static PenaltySchedule Fine => new(0.0002, 0.05, 0.3f, 1e-4f);

    /// <summary>The same with more noise, which ends somewhere else each time.</summary>
    public static PenaltySchedule Noisy => new(0.0005, 0.05, 0.3f, 0.003f);

    /// <summary>Leans on the penalty, for a packing, whose prices promise more than can be had.</summary>
    public static PenaltySchedule Coarse => new(0.007, 0.25, 0.07f, 1e-4f);

    /// <summary>For sampled passes, whose few conflicts have far to travel.</summary>
    public static PenaltySchedule Slow => new(0.004, 0.001, 0.15f, 0);

    /// <summary>Drives the last conflicts to the tracks that yield most cheaply.</summary>
    public static PenaltySchedule Steep => new(0.015, 2, 0.05f, 0);

    /// <summary>For freeing prices that are nearly the best: a small penalty fades to almost none.</summary>
    /// <param name="isHuge">Such prices swing at the full rate, and each turn starts from better ones.</param>
    /// <param name="turn">From 1.</param>
    public static PenaltySchedule Perturbing(bool isHuge, int turn) => isHuge
        ? new(0.01 / Math.Pow(5, Math.Min(turn, 3) - 1), 0.0001 / turn, 0.3f, 0)
        : new(0.01, 0.0001, 1, 0);

    /// <summary>Instances differ in what suits them, so successive turns take different schedules.</summary>
    public static PenaltySchedule For(bool isPacking, int turn) => turn % 2 == 0 ? Fine : isPacking ? Coarse : Noisy;

    /// <summary>For a short run. Each of these ranges holds the best value for some days.</summary>
    /// <param name="random">Chooses within them.</param>
    /// <param name="resolution">
    /// The differences in gain that matter. A penalty far above them would tempt chains into losses that cannot be had.
    /// </param>
    public static PenaltySchedule Draw(Random random, double resolution = UsualResolution)
    {
        var size = Math.Clamp(resolution / UsualResolution, 0.008, 1);
        return new(
            First: size * random.Between(0.001, 0.006),
            Last: size * 0.1,
            Rate: (float)random.Between(0.15, size < 0.1 ? 0.5 : 1),
            Noise: (float)(size * random.Between(0.001, 0.015)));
    }

    /// <param name="progress">From 0 to 1.</param>
    public double At(double progress) => First * Math.Pow(Last / First, progress);
}
