using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Order;

/// <summary>
/// The schedules for setups and durations: simulated annealing on the order of observations, in short runs. A run mends
/// a day's details but seldom changes its cycles, so most start from a draft of the day, or of its rest.
/// </summary>
internal sealed class OrderStrategy : IStrategy
{
    private const int MovesPerEntry = 800;
    private const int MovesBetweenLooks = 256;
    private const int Width = 200;
    private const int FirstRuns = 6;

    /// <summary>With a gap under this share of a pair's gain, the time is better spent on the proof.</summary>
    private const double NarrowGap = 0.25;

    public static bool Suits(Problem problem) =>
        problem.Setups.Longest > 0 || problem.Scenes.Any(scene => scene.Modes.Any(mode => mode.Duration > 1));

    public RoundOutcome Run(Round round)
    {
        var (space, random) = (round.Whole(), new Random(round.Order.Seed));
        if (!Sequence.Suits(space))
        {
            return RoundOutcome.Exhausted;
        }

        if (round.Knowledge is { Prices: not null } known && known.Bound - known.Gain < NarrowGap * space.Scale)
        {
            return RoundOutcome.Deferred;
        }

        var sequence = new Sequence(space);
        var drafts = Drafts.For(space, sequence.Jobs, Between(0.012, 0.04), () => round.Progress > 0.5);
        for (var run = 0; run < FirstRuns << Math.Min(round.Order.Level, 10) && !round.IsOver; run++)
        {
            sequence.Load(round.Knowledge.Schedule);
            if (drafts is not null && run % 3 > 0)
            {
                var kept = sequence.Schedule[space.Pins.Length..][..(run % 3 == 1 ? 0 : random.Next(sequence.Count + 1))];
                sequence.Load(drafts.Draw(drafts.ProspectsAt(Between(0.005, 0.04)), kept, Width, () => round.IsOver));
            }

            var found = Anneal(round, space, sequence, Between(0.03, 0.12), random);
            if (Tolerance.Exceeds(ScheduleRules.Gain(round.Problem, found), round.Knowledge.Gain))
            {
                round.Offer(new Offer { Schedule = found });
            }
        }

        return RoundOutcome.Completed;

        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }

    /// <returns>The best schedule on the way from a temperature to a tenth of it.</returns>
    private static Placement[] Anneal(Round round, SearchSpace space, Sequence sequence, double hot, Random random)
    {
        var cycle = space.Tracks.Average(track => (double)track.Rules.Nearest / track.Rules.Occupancy.Min());
        var moves = new Moves(sequence, (int)Math.Clamp(cycle, 3, 30), random);
        var (best, schedule) = (sequence.Total, sequence.Schedule);
        var looks = MovesPerEntry * (sequence.Count + 5) / MovesBetweenLooks;
        for (var look = 0; look < looks && !round.IsOver; look++)
        {
            var temperature = hot * Math.Pow(0.1, Math.Max((double)look / looks, (10 * round.Progress) - 9));
            for (var move = 0; move < MovesBetweenLooks; move++)
            {
                if (moves.Try(temperature) && sequence.Total > best + 1e-9)
                {
                    (best, schedule) = (sequence.Total, sequence.Schedule);
                }
            }
        }

        return schedule;
    }
}
