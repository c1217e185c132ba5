using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Primal.Ordering;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Strategies;

/// <summary>The kinds of run that <see cref="OrderStrategy"/> makes from one round's current schedule.</summary>
internal sealed class OrderRuns(Round round, SearchSpace whole, Random random)
{
    private const int MovesBetweenLooks = 256;
    private const int PriceIterations = 200;

    private readonly Sequence day = new(whole);
    private readonly Walk walk = new(round);
    private readonly double temperature = random.Between(0.008, 0.03);
    private BeamSearch? beam;

    private Placement[] Current => walk.Current.Schedule;

    /// <summary>With routes a draft has a tour's prices, and needs only those of the rows that are not slots.</summary>
    private float[] Prices => field ??= whole.Timeline.HasRoutes && whole.Limits is []
        ? new float[whole.Timeline.Cells]
        : SharedPrices.KnownOrMade(whole, round);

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
        beam ??= BeamSearch.For(whole, day.Jobs, Prices, temperature, () => round.Progress > 0.6);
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

        // A tour takes long to price, so its parts are smaller.
        var share = random.Between(whole.Parameters.LeastNeighbourhood, whole.Timeline.HasRoutes ? 0.45 : 0.8);
        var part = Neighbourhood.Around(whole, Current, kind, share, random);
        if (!Sequence.Suits(part))
        {
            return;
        }

        var floor = walk.Current.Gain - (1e-4 * whole.Scale);
        var search = whole.Timeline.HasRoutes ? null : new VolumeAlgorithm(part, part.Usable(Prices), Pace.Quick);
        if (search?.Run(PriceIterations, floor, () => round.IsOver).IsBelow(floor) != true)
        {
            var sequence = new Sequence(part);
            var source = BeamSearch.For(part, sequence.Jobs, search?.Best ?? Prices, temperature, () => round.IsOver);
            Draw(part, sequence, source, []);
        }
    }

    private void Draw(SearchSpace space, Sequence sequence, BeamSearch? source, Placement[] kept)
    {
        var width = (int)random.Between(40, whole.Parameters.BeamWidth * (1 + round.Order.Level));

        // Prices by slot are nearer the truth than a tour's, so their values need less smoothing and less mending.
        var (softness, moves) = whole.Timeline.HasRoutes
            ? (random.Between(0.8, 1.7), whole.Parameters.DraftMoves)
            : (random.Between(0.1, 1), whole.Parameters.DraftMoves / 4);
        var completions = source?.CompletionsAt(temperature * softness);
        sequence.Load(source?.Draw(completions!, kept, width, () => round.IsOver) ?? kept);
        walk.MoveTo(
            Anneal(space, sequence, random.Between(0.03, 0.08), source is null ? whole.Parameters.DraftMoves : moves));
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
