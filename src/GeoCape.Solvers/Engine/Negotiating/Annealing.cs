using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Negotiating;

/// <summary>One negotiation from a slight penalty to a heavy one, repaired into schedules along the way.</summary>
internal sealed class Annealing(SearchSpace space, float[] prices, Temper temper, Random random)
{
    private const int FewConflicts = 3;
    private const int SweepsBetweenRepairs = 50;

    /// <summary>Runs the negotiation, and hands over each schedule that beats the gain and all before it.</summary>
    /// <param name="sweeps">Its length, unless the clock is faster.</param>
    /// <param name="clock">The share of its time that has passed; the run ends at 1.</param>
    /// <param name="gain">The gain to beat.</param>
    /// <param name="bound">The run ends on reaching this gain.</param>
    /// <param name="found">Takes each better schedule.</param>
    public void Run(int sweeps, Func<double> clock, double gain, double bound, Action<Placement[]> found)
    {
        var negotiation = new Negotiation(space, prices, temper, random);
        var repair = new Repair(space, random);
        var (fewest, rounding, progress) = (int.MaxValue, 1e-5 * space.Scale, 0.0);
        for (var sweep = 1; progress < 1 && gain < bound - rounding; sweep++)
        {
            progress = Math.Min(1, Math.Max((double)sweep / sweeps, clock()));
            var conflicts = negotiation.Sweep(progress);
            var isPromising = conflicts <= FewConflicts || (conflicts < fewest && progress > 0.2);
            fewest = Math.Min(fewest, conflicts);
            if ((isPromising || sweep % SweepsBetweenRepairs == 0 || progress >= 1)
                && repair.Run(negotiation.Chains) is var repaired && repaired > gain + rounding)
            {
                gain = repaired;
                found(repair.Schedule);
            }
        }
    }
}
