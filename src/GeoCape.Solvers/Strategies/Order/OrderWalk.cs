using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Order;

/// <summary>
/// One round's current schedule. It moves to others as good, and to the incumbent when that is better.
/// </summary>
internal sealed class OrderWalk(Round round, SearchSpace whole, Random random)
{
    private const int MovesBetweenLooks = 256;
    private const int MovesForADraft = 400;
    private const int MovesToPolish = 1500;

    private readonly Sequence day = new(whole);
    private Drafts? drafts;
    private Placement[] schedule = [];
    private double gain = -1;

    private Placement[] Current
    {
        get
        {
            (schedule, gain) = round.Knowledge is var known && Tolerance.Exceeds(known.Gain, gain)
                ? (known.Schedule, known.Gain)
                : (schedule, gain);
            return schedule;
        }
    }

    /// <summary>Anneals the whole day.</summary>
    public void Polish()
    {
        day.Load(Current);
        MoveTo(Anneal(whole, day, Between(0.04, 0.12), MovesToPolish));
    }

    /// <summary>Drafts the day anew; after the first time, often only its rest from some observation on.</summary>
    public void Redraft()
    {
        day.Load(Current);
        var kept = drafts is null ? 0 : Math.Max(0, random.Next(-2 * day.Count, day.Count));
        drafts ??= Drafts.For(whole, day.Jobs, Between(0.008, 0.03), () => round.Progress > 0.6);
        if (drafts is null)
        {
            Polish();
            return;
        }

        Draw(whole, day, drafts, day.Schedule[whole.Pins.Length..][..kept]);
    }

    /// <summary>Drafts a part of the day anew, at prices of its own, between the observations around it.</summary>
    public void Mend()
    {
        var kind = random.Next(3) == 0 ? NeighbourhoodKind.RivalsInStretch : NeighbourhoodKind.Stretch;
        if (Neighbourhood.Around(whole, Current, kind, Between(0.15, 0.45), random) is var part && Sequence.Suits(part))
        {
            var sequence = new Sequence(part);
            Draw(part, sequence, Drafts.For(part, sequence.Jobs, Between(0.008, 0.03), () => round.IsOver), []);
        }
    }

    private void Draw(SearchSpace space, Sequence sequence, Drafts? source, Placement[] kept)
    {
        var width = (int)Between(40, 100 * (1 + round.Order.Level));
        sequence.Load(source?.Draw(source.ProspectsAt(Between(0.8, 1.7)), kept, width, () => round.IsOver) ?? kept);
        MoveTo(Anneal(space, sequence, Between(0.03, 0.08), MovesForADraft));
    }

    private void MoveTo(Placement[] found)
    {
        if (ScheduleRules.Gain(round.Problem, found) is var earned && !Tolerance.Exceeds(gain, earned))
        {
            (schedule, gain) = (ScheduleRules.WithoutIsolated(round.Problem, found), earned);
            if (Tolerance.Exceeds(earned, round.Knowledge.Gain))
            {
                round.Offer(new Offer { Schedule = schedule });
            }
        }
    }

    /// <returns>The best schedule on the way from a temperature to a tenth of it, and of equals the latest.</returns>
    private Placement[] Anneal(SearchSpace space, Sequence sequence, double hot, int movesPerEntry)
    {
        var cycle = space.Tracks.Average(track => (double)track.Rules.Nearest / track.Rules.Occupancy.Min());
        var moves = new Moves(sequence, (int)Math.Clamp(cycle, 3, 30), random);
        var (best, found) = (sequence.Total, sequence.Schedule);
        var looks = movesPerEntry * (sequence.Count + 5) / MovesBetweenLooks;
        for (var look = 0; look < looks && !round.IsOver; look++)
        {
            var temperature = hot * Math.Pow(0.1, (double)look / looks);
            for (var move = 0; move < MovesBetweenLooks; move++)
            {
                if (moves.Try(temperature) && sequence.Total > best + 1e-9)
                {
                    (best, found) = (sequence.Total, sequence.Schedule);
                }
            }
        }

        return sequence.Total > best - 1e-9 ? sequence.Schedule : found;
    }

    private double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
}
