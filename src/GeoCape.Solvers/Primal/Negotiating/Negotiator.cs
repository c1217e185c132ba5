using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Primal.Negotiating;

/// <summary>Runs one negotiation, and repairs its chains into schedules along the way.</summary>
internal sealed class Negotiator(SearchSpace space, float[] prices, PenaltySchedule penalties, Random random)
{
    private const int WholePasses = 5;
    private const int ResolvingPasses = 70;
    private const double ResolvingSample = 0.02;

    /// <summary>
    /// For a huge instance: a pass replans the tracks in conflict and a sample of the rest. A repair would pay a pair
    /// or two for each conflict that is left, so a copy of the negotiation first resolves them by a steep penalty.
    /// </summary>
    public bool IsSampled { get; init; }

    /// <summary>Hands over each schedule that beats the gain and all before it.</summary>
    /// <param name="passes">Its length, unless the clock is faster.</param>
    /// <param name="clock">The share of its time that has passed; the run ends at 1.</param>
    /// <param name="gain">The gain to beat.</param>
    /// <param name="bound">The run ends on reaching this gain.</param>
    /// <param name="found">Takes each better schedule.</param>
    public void Run(int passes, Func<double> clock, double gain, double bound, Action<Placement[]> found)
    {
        var (parameters, rounding, fewest) = (space.Parameters, 1e-5 * space.Scale, int.MaxValue);
        var negotiation = new Negotiation(space, prices, penalties, random);
        var resolver = IsSampled ? new Negotiation(space, prices, PenaltySchedule.Steep, random) : null;
        var repair = new Repair(space, random);
        var run = negotiation.Run(passes, clock, IsSampled ? parameters.Sample : 1, WholePasses);
        foreach (var pass in gain < bound - rounding ? run : [])
        {
            var isPromising = !IsSampled
                && (pass.Conflicts <= parameters.FewConflicts || (pass.Conflicts < fewest && pass.Progress > 0.2));
            fewest = Math.Min(fewest, pass.Conflicts);

            // Resolving takes long, and seldom gives the best schedule early on.
            var interval = parameters.PassesBetweenRepairs * (!IsSampled ? 1 : pass.Progress < 0.4 ? 10 : 2);
            if (!isPromising && pass.Number % Math.Max(1, interval) != 0 && pass.Progress < 1)
            {
                continue;
            }

            resolver?.Take(negotiation.Chains, negotiation.Prices);
            _ = resolver?.Run(ResolvingPasses, share: ResolvingSample).Any(step => step.Conflicts == 0);
            var repaired = repair.Run((resolver ?? negotiation).Chains, negotiation.Prices, onlyWanted: IsSampled);
            if (repaired > gain + rounding)
            {
                gain = repaired;
                found(repair.Schedule);
            }

            if (gain >= bound - rounding)
            {
                return;
            }
        }
    }
}
