using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Negotiating;

/// <summary>
/// Polishes a schedule of a huge instance. A track that falls short of its best profit takes the chain that it wants,
/// and those that it displaces negotiate under a steep penalty. The outcome is kept unless it is worse.
/// </summary>
internal sealed class Kicking(SearchSpace space, float[] prices, Random random)
{
    private const int Sweeps = 30;

    /// <summary>An outcome that loses less than this is kept too, so that the schedule keeps moving.</summary>
    private const double Leeway = 0.003;

    private static Temper Steep => new(0.002, 1, 0.8f, 0);

    /// <param name="schedule">One of the space.</param>
    /// <param name="kicks">How many, unless the time is over first.</param>
    /// <param name="isOver">Ends it.</param>
    /// <returns>The best schedule on the way.</returns>
    public Placement[] Run(Placement[] schedule, int kicks, Func<bool> isOver)
    {
        var (held, negotiation) = (Chains.Of(space, schedule), new Negotiation(space, prices, Steep, random));
        var best = new Chains(space.Tracks);
        double[] profits = [.. space.Tracks.Select((_, track) => best.Replan(track, prices))];
        double[] weights = [.. space.Tracks.Select((_, track) => Weight(track))];
        for (var (kick, ahead) = (0, 0.0); kick < kicks && !isOver(); kick++)
        {
            negotiation.Take(held, prices);
            negotiation.Sweep(0, share: 0);
            negotiation.Replan(Draw(weights));
            if (!negotiation.Quench(Sweeps, share: 0))
            {
                continue;
            }

            int[] moved = [.. Enumerable.Range(0, space.Tracks.Length)
                .Where(track => !negotiation.Chains[track].SequenceEqual(held[track]))];
            var change = moved.Sum(track =>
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
                profit -= prices[observation.Slot];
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
