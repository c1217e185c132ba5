using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Negotiating;

/// <summary>
/// The annealing of a huge instance. Its few conflicts have far to travel to a free slot, so a sweep replans the tracks
/// in conflict and only a sample of the rest. A repair would pay for each one that is left with a pair or two, so now
/// and then a copy of the negotiation is quenched: a steep penalty drives them to the tracks that yield cheapest.
/// </summary>
internal sealed class Quenching(SearchSpace space, float[] prices, Random random)
{
    private const int WholeSweeps = 5;
    private const int SweepsBetweenQuenches = 100, QuenchSweeps = 70;
    private const double Sample = 0.03, QuenchSample = 0.02;

    private static Temper Slow => new(0.004, 0.001, 0.15f, 0);

    private static Temper Steep => new(0.015, 2, 0.05f, 0);

    /// <summary>Runs the negotiation, and hands over each schedule that beats all of its own before.</summary>
    /// <param name="sweeps">Its length, unless the clock is faster.</param>
    /// <param name="clock">The share of its time that has passed; the run ends at 1.</param>
    /// <param name="bound">The run ends on reaching this gain.</param>
    /// <param name="found">Takes each better schedule.</param>
    public void Run(int sweeps, Func<double> clock, double bound, Action<Placement[]> found)
    {
        var slow = new Negotiation(space, prices, Slow, random);
        var steep = new Negotiation(space, prices, Steep, random);
        var (repair, rounding, progress, gain) = (new Repair(space, random), 1e-5 * space.Scale, 0.0, 0.0);
        for (var sweep = 1; progress < 1 && gain < bound - rounding; sweep++)
        {
            progress = Math.Min(1, Math.Max((double)sweep / sweeps, clock()));
            slow.Sweep(progress, sweep <= WholeSweeps ? 1 : Sample);

            // Early quenches seldom hold the best schedule, so they are few.
            if (sweep % (SweepsBetweenQuenches * (progress < 0.4 ? 5 : 1)) != 0 && progress < 1)
            {
                continue;
            }

            steep.Take(slow.Chains, slow.Prices);
            steep.Quench(QuenchSweeps, QuenchSample);
            if (repair.Run(steep.Chains, onlyWanted: true) is var repaired && repaired > gain + rounding)
            {
                gain = repaired;
                found(repair.Schedule);
            }
        }
    }
}
