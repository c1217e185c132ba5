using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Newton;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Newton;

/// <summary>
/// The best prices of a large instance, on which the volume algorithm jams. They lie in the middle of all that are as
/// good, so they also let the reduction delete most. A round that is cut short passes on its temperature.
/// </summary>
internal sealed class NewtonStrategy : IStrategy
{
    /// <summary>With fewer open scene-slots, the first step of <c>split</c> finds those prices at once.</summary>
    private const int FewStarts = 20_000;

    /// <summary>The sweeps of the first and last search for a schedule.</summary>
    private const int FirstSweeps = 500, MostSweeps = 4000;

    /// <summary>They use only the starts that lose less than this.</summary>
    private const double Loss = 0.003;

    public static bool IsLarge(Problem problem) =>
        problem.Setups.GroupCount <= 1 && problem.Scenes.Sum(scene => (long)scene.OpenSlots) > FewStarts;

    public static bool Suits(Problem problem) => IsLarge(problem) && problem.Slots <= SoftPrices.MostRows
        && problem.Scenes.Sum(scene => (double)scene.OpenSlots
            * (Math.Min(scene.Gain.MaxSeparation, problem.Slots) - scene.Gain.MinSeparation)) <= SoftPrices.MostArcs;

    public RoundOutcome Run(Round round)
    {
        var whole = SearchSpace.Whole(round.Problem);
        if (whole.Tracks.Length == 0)
        {
            return RoundOutcome.Exhausted;
        }

        if (!SoftPrices.Suit(whole))
        {
            return RoundOutcome.Declined("the instance is too large, or has setups or gains of very mixed sizes");
        }

        var (soft, guess) = (new SoftPrices(whole), SharedPrices.KnownOrMade(whole, round));
        var temperature = round.Order.Memory is [var last] ? last : soft.Warm;
        var cooling = new Cooling(soft, whole, soft.Settle(
            whole, soft.Chains.Rows.ByRow(guess), temperature, double.NegativeInfinity, () => round.IsOver, 10));
        while (!round.IsOver)
        {
            var goal = new Goal(round.Problem, round.Knowledge.Gain);
            cooling.Advance(double.NegativeInfinity, () => round.IsOver);
            if (cooling.Bound < (round.Knowledge.PriceBound ?? double.MaxValue))
            {
                round.Offer(SharedPrices.ToOffer(whole, cooling.Best));
            }

            if (!round.IsOver && (cooling.IsCold || cooling.Bound - cooling.Floor < (goal.Target - goal.Gain) / 4))
            {
                LookForSchedule(round, new PricedSpace(whole, Array.ConvertAll(cooling.Best, price => (float)price)));
                return RoundOutcome.Exhausted;
            }
        }

        return RoundOutcome.Completed with { Memory = [Math.Min(temperature, 4 * cooling.Latest.Temperature)] };
    }

    /// <summary>The best schedule of a large day nearly meets this bound, so it is sought right under it.</summary>
    private static void LookForSchedule(Round round, PricedSpace priced)
    {
        var (random, near) = (new Random(round.Order.Seed), priced.Reduce(priced.Bound - (Loss * priced.Space.Scale)));
        for (var sweeps = FirstSweeps; sweeps <= MostSweeps && !round.IsOver; sweeps *= 2)
        {
            new Annealing(near, priced.Prices, Temper.Draw(random, 0), random).Run(
                sweeps,
                () => round.IsOver ? 1 : 0,
                round.Knowledge.Gain,
                round.Knowledge.Bound,
                schedule => round.Offer(new Offer { Schedule = schedule }));
        }
    }
}
