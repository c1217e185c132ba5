using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Pricing;

/// <summary>
/// A space's price bound in doubles, and what each node and arc loses against it. A schedule gains no more than the
/// bound less the loss of any one of its nodes, which is what lets a good incumbent rule most of them out.
/// </summary>
internal sealed class PricedSpace
{
    private const double Epsilon = 1.0 / (1L << 53);

    /// <summary>
    /// No node's score takes more roundings for each slot before it, its gains' and its queue's included.
    /// </summary>
    private const int RoundingsPerSlot = 32;

    /// <summary>Raised by all that rounding can have taken from it, and from any loss.</summary>
    private readonly double total;

    public PricedSpace(SearchSpace space, float[] prices)
    {
        (Space, Prices, Scores) = (space, prices, new TrackScores[space.Tracks.Length]);
        var pass = new ChainScores(space.Tracks);
        total = new Route(space.Timeline).Plan(prices);
        var error = total * (space.Timeline.Slots + Scores.Length);
        for (var index = 0; index < Scores.Length; index++)
        {
            var track = space.Tracks[index];
            Scores[index] = TrackScores.Of(track, prices, pass);
            total += Scores[index].Best - track.Bonuses;
            error += Magnitude(track, prices) * (Scores.Length + (RoundingsPerSlot * (double)Cells(track)));
        }

        total += Epsilon * (error + (RoundingsPerSlot * space.Constant / space.Scale));
    }

    public SearchSpace Space { get; }

    public float[] Prices { get; }

    public TrackScores[] Scores { get; }

    /// <summary>No schedule of the space gains more. Not rounded to the gain step.</summary>
    public double Bound => Space.ToGain(total);

    /// <summary>A part of a space, at prices improved from the whole's until they rule out a target.</summary>
    public static PricedSpace Improve(
        SearchSpace part, float[] start, Pace pace, int iterations, double target, Func<bool> isOver) =>
        new(part, new PriceSearch(part, part.Usable(start), pace).Run(iterations, target, isOver).Best);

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
        var first = track.Row + track.First;
        foreach (var price in prices.AsSpan(first, Math.Min(Cells(track), prices.Length - first)))
        {
            magnitude += price;
        }

        return magnitude;
    }
}
