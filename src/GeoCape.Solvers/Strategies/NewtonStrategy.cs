using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Dual.Newton;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// The best prices of a large instance, on which the volume algorithm jams. They lie in the middle of all that are as
/// good, so they also let the reduction delete most. A round that is cut short passes on its temperature.
/// </summary>
internal sealed class NewtonStrategy : IStrategy
{
    /// <summary>The passes of the first and last search for a schedule.</summary>
    private const int FirstPasses = 500, MostPasses = 4000;

    /// <summary>They use only the starts whose reduced cost is less than this.</summary>
    private const double ReducedCost = 0.003;

    /// <summary>On a smaller day, the first step of <c>split</c> finds those prices at once.</summary>
    public static StrategySpec Spec(Traits day) => new("newton", () => new NewtonStrategy())
    {
        IsDefault = day.IsLarge && day.FitsNewton,
        Certifies = true,
        Weight = 16,
        Parallel = 1,
        FirstRound = 20,
        After = [("prices", 2), ("negotiate", 1)],
    };

    public RoundOutcome Run(Round round)
    {
        var whole = round.Whole;
        if (whole.Tracks.Length == 0)
        {
            return RoundOutcome.Exhausted;
        }

        if (!RowDual.Suits(whole))
        {
            return RoundOutcome.Declined("the instance is too large, or has setups or gains of very mixed sizes");
        }

        var (dual, guess) = (new RowDual(whole), SharedPrices.KnownOrMade(whole, round));
        var solver = new SmoothedSolver(dual, () => round.IsOver);
        var temperature = round.Order.Memory is [var last] ? last : dual.Warm;
        var cooled = new Continuation(solver, whole, solver.Minimise(whole, dual.Start(guess), temperature, haste: 10));
        while (!round.IsOver)
        {
            var (goal, known) = (round.Goal, round.Knowledge);
            cooled.Advance();
            if (cooled.Bound < ((whole.Timeline.HasSetups ? known.GroupBound : known.PriceBound) ?? double.MaxValue))
            {
                round.Offer(SharedPrices.ToOffer(whole, dual.ToLeaf(whole, cooled.Best, 0)));
            }

            if (!round.IsOver && (cooled.IsCold || cooled.Bound - cooled.Floor < (goal.Target - goal.Gain) / 4))
            {
                var prices = Array.ConvertAll(dual.Chains.Rows.ByCell(whole, cooled.Best), price => (float)price);
                LookForSchedule(round, new ReducedCosts(whole, prices));
                return RoundOutcome.Exhausted;
            }
        }

        return RoundOutcome.Completed with { Memory = [Math.Min(temperature, 4 * cooled.Latest.Temperature)] };
    }

    /// <summary>The best schedule of a large day nearly meets this bound, so it is sought right under it.</summary>
    private static void LookForSchedule(Round round, ReducedCosts priced)
    {
        var random = new Random(round.Order.Seed);
        var near = priced.Reduce(priced.Bound - (ReducedCost * priced.Space.Scale));
        for (var passes = FirstPasses; passes <= MostPasses && !round.IsOver; passes *= 2)
        {
            new Negotiator(near, priced.Prices, PenaltySchedule.Draw(random, 0), random)
                .Run(passes, round.UntilOver, round.Knowledge.Gain, round.Knowledge.Bound, round.Offer);
        }
    }
}
