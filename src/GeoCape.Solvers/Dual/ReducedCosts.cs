using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Pricing;

namespace GeoCape.Solvers.Dual;

/// <summary>
/// A space's price bound in doubles, and the reduced cost of each node and arc. A schedule gains no more than the
/// bound less the reduced cost of any one of its nodes, which is what lets a good incumbent rule most of them out.
/// </summary>
internal sealed class ReducedCosts
{
    private const double Epsilon = 1.0 / (1L << 53);

    /// <summary>
    /// No node's score takes more roundings for each slot before it, its gains' and its queue's included.
    /// </summary>
    private const int RoundingsPerSlot = 32;

    /// <summary>Raised by all that rounding can have taken from it, and from any loss.</summary>
    private readonly double total;

    public ReducedCosts(SearchSpace space, float[] prices)
    {
        prices = space.Limits is [] ? prices : space.Cap([.. prices]);
        (Space, Prices, Scores) = (space, prices, new TrackScores[space.Tracks.Length]);
        var pass = new ChainScores(space.Tracks);
        total = new Supply(space).Plan(prices);
        var paid = space.Limits.Select((limit, row) => Math.Abs(limit) * prices[space.Timeline.SlotCells + row]).Sum();
        var error = (Math.Abs(total) + (2 * paid)) * (space.Timeline.Cells + Scores.Length);
        for (var index = 0; index < Scores.Length; index++)
        {
            var track = space.Tracks[index];
            Scores[index] = TrackScores.Of(track, prices, pass);
            total += Scores[index].Best - track.Bonuses;
            error += Magnitude(track, prices) * (Scores.Length + (RoundingsPerSlot * (double)Cells(track)));
        }

        total += Epsilon * (error + (RoundingsPerSlot * Math.Abs(space.Constant) / space.Scale));
    }

    public SearchSpace Space { get; }

    public float[] Prices { get; }

    public TrackScores[] Scores { get; }

    /// <summary>No schedule of the space gains more. Not rounded to the gain step.</summary>
    public double Bound => Space.ToGain(total);

    /// <summary>A part of a space, at prices improved from the whole's until they rule out a target.</summary>
    public static ReducedCosts Improve(
        SearchSpace part, float[] start, Pace pace, int iterations, double target, Func<bool> isOver) =>
        new(part, new VolumeAlgorithm(part, part.Usable(start), pace).Run(iterations, target, isOver).Best);

    /// <summary>The most that a schedule may lose and still gain the target; negative when none can.</summary>
    public double Slack(double target) => total - Space.FromGain(target);

    /// <summary>The space less every node that no schedule gaining the target can hold.</summary>
    public SearchSpace Reduce(double target) =>
        Space with { Tracks = Array.ConvertAll(Scores, scores => scores.Within(Slack(target))) };

    private static int Cells(Track track) => track.Length + track.Rules.Occupancy.Max();

    /// <summary>No partial sum of a track's scores is larger: all its gains, bonuses and prices together.</summary>
    private static double Magnitude(Track track, float[] prices)
    {
        var magnitude = (track.Capacity * track.Rules.Largest) + track.Bonuses;
        foreach (var line in track.Rules.Lines.Distinct())
        {
            var first = line + track.First;
            foreach (var price in prices.AsSpan(first, Math.Min(Cells(track), prices.Length - first)))
            {
                magnitude += price;
            }
        }

        return magnitude + track.Terms.Sum(term => track.Capacity * Math.Abs(term.Weight) * prices[term.Cell]);
    }
}
