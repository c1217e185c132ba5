using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Pricing;

namespace GeoCape.Solvers.Primal.Negotiating;

/// <summary>
/// Polishes a schedule of a huge instance. A track that falls short of its best profit takes the chain that it wants,
/// and those that it displaces negotiate under a steep penalty. The outcome is kept unless it is worse.
/// </summary>
internal sealed class EjectionChains(SearchSpace space, float[] prices, Random random)
{
    private const int Passes = 30;

    /// <summary>An outcome that loses less than this is kept too, so that the schedule keeps moving.</summary>
    private const double Leeway = 0.003;

    /// <param name="schedule">One of the space.</param>
    /// <param name="count">How many, unless the time is over first.</param>
    /// <param name="isOver">Ends it.</param>
    /// <returns>The best schedule on the way.</returns>
    public Placement[] Run(Placement[] schedule, int count, Func<bool> isOver)
    {
        var held = Chains.Of(space, schedule);
        var negotiation = new Negotiation(space, prices, PenaltySchedule.Ejecting, random);
        var best = new Chains(space.Tracks);
        double[] profits = [.. space.Tracks.Select((_, track) => best.Replan(track, prices))];
        double[] weights = [.. space.Tracks.Select((_, track) => Weight(track))];
        for (var (done, ahead) = (0, 0.0); done < count && !isOver(); done++)
        {
            negotiation.Take(held, prices);
            var fines = negotiation.Fines;
            negotiation.Disturb(Draw(weights));
            if (!negotiation.Run(Passes, share: 0).Any(pass => pass.Conflicts == 0))
            {
                continue;
            }

            int[] moved = [.. Enumerable.Range(0, space.Tracks.Length)
                .Where(track => !negotiation.Chains[track].SequenceEqual(held[track]))];
            var change = fines - negotiation.Fines + moved.Sum(track =>
                space.Tracks[track].GainOf(negotiation.Chains[track]) - space.Tracks[track].GainOf(held[track]));
            if (moved.Length > 0 && change > -Leeway)
            {
                held.CopyFrom(negotiation.Chains);
                Array.ForEach(moved, track => weights[track] = Weight(track));
                if ((ahead += change) > 0)
                {
                    (schedule, ahead) = (held.ToSchedule(space.Pins), 0);
                }
            }
        }

        return schedule;

        double Weight(int track)
        {
            var profit = space.Tracks[track].GainOf(held[track]);
            foreach (var observation in held[track])
            {
                profit -= prices[space.Tracks[track].Cell(observation)];
            }

            return Math.Sqrt(Math.Max(0, profits[track] - profit));
        }
    }

    private int Draw(double[] weights)
    {
        var (rest, track) = (random.NextDouble() * weights.Sum(), 0);
        while (track < weights.Length - 1 && (rest -= weights[track]) > 0)
        {
            track++;
        }

        return track;
    }
}
