using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Primal.Ordering;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Strategies;

/// <summary>The kinds of run that <see cref="OrderStrategy"/> makes from one round's current schedule.</summary>
internal sealed class OrderRuns(Round round, SearchSpace whole, Random random)
{
    private const int MovesBetweenLooks = 256;

    private readonly Sequence day = new(whole);
    private readonly Walk walk = new(round);
    private BeamSearch? beam;

    private Placement[] Current => walk.Current.Schedule;

    /// <summary>Drafts need only the prices of the rows that are not slots.</summary>
    private float[] Prices => field ??= whole.Limits is [] ? new float[whole.Timeline.Cells] : SharedPrices.KnownOrMade(whole, round);

    /// <summary>Anneals the whole day.</summary>
    public void Polish()
    {
        day.Load(Current);
        walk.MoveTo(Anneal(whole, day, random.Between(0.04, 0.12), whole.Parameters.PolishMoves));
    }

    /// <summary>Drafts the day anew; after the first time, often only its rest from some observation on.</summary>
    public void Redraft()
    {
        day.Load(Current);
        var kept = beam is null ? 0 : Math.Max(0, random.Next(-2 * day.Count, day.Count));
        beam ??= BeamSearch.For(whole, day.Jobs, Prices, random.Between(0.008, 0.03), () => round.Progress > 0.6);
        if (beam is null)
        {
            Polish();
            return;
        }

        Draw(whole, day, beam, day.Schedule[whole.Pins.Length..][..kept]);
    }

    /// <summary>Drafts a part of the day anew, at prices of its own, between the observations around it.</summary>
    public void Mend()
    {
        var kind = random.Next(3) == 0 ? NeighbourhoodKind.RivalsInStretch : NeighbourhoodKind.Stretch;
        if (Neighbourhood.Around(whole, Current, kind, random.Between(0.15, 0.45), random) is var part && Sequence.Suits(part))
        {
            var sequence = new Sequence(part);
            var source = BeamSearch.For(part, sequence.Jobs, Prices, random.Between(0.008, 0.03), () => round.IsOver);
            Draw(part, sequence, source, []);
        }
    }

    private void Draw(SearchSpace space, Sequence sequence, BeamSearch? source, Placement[] kept)
    {
        var width = (int)random.Between(40, whole.Parameters.BeamWidth * (1 + round.Order.Level));
        sequence.Load(source?.Draw(source.CompletionsAt(random.Between(0.8, 1.7)), kept, width, () => round.IsOver) ?? kept);
        walk.MoveTo(Anneal(space, sequence, random.Between(0.03, 0.08), whole.Parameters.DraftMoves));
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

            Work.Spend(sequence.Steps);
            sequence.Steps = 0;
        }

        return sequence.Total > best - 1e-9 ? sequence.Schedule : found;
    }
}
