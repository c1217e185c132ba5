using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Dual.Tours;

namespace GeoCape.Solvers.Primal.Ordering;

/// <summary>
/// The instrument's side of a beam search: what it asks for each start, and what it can earn after it.
/// </summary>
/// <param name="Prices">By start.</param>
/// <param name="EarningsAt">By start, smoothed at some temperature.</param>
internal sealed record StartPrices(double[] Prices, Func<double, float[]> EarningsAt)
{
    private const int Arcs = 250_000;
    private const int MostArcs = 2_000_000;

    /// <summary>Without routes the instrument sells every slot, so prices by cell say it all.</summary>
    public static StartPrices OfSlots(StartIndex starts, float[] prices)
    {
        var (space, after) = (starts.Space, new double[starts.Space.Timeline.Slots + 1]);
        for (var slot = after.Length - 2; slot >= 0; slot--)
        {
            after[slot] = after[slot + 1] + prices[slot];
        }

        var ends = Array.ConvertAll(starts.All, start => space.Problem.End(start) + space.Timeline.Tail(0));
        ends[Network.NoStart] = 0;
        var earnings = Array.ConvertAll(ends, end => (float)after[end]);
        return new([.. starts.All.Zip(ends, (start, end) => after[start.Slot] - after[end])], _ => earnings);
    }

    /// <summary>Prices a small tour down to a temperature. Null where even that is too large.</summary>
    public static StartPrices? OfTour(StartIndex starts, float[] rowPrices, double temperature, Func<bool> isOver)
    {
        if (TourNetwork.LeastArcs(starts) is var least && least > MostArcs)
        {
            return null;
        }

        var tour = new NgSets(starts).Unbroken(Math.Max(least, Arcs));
        var solver = new SmoothedSolver(new TourDual(starts, [tour], rowPrices), isOver);
        var prices = Continuation.From(solver, starts.Space, rowPrices).CoolTo(temperature).Latest.Prices;
        return new(prices, warmth =>
        {
            var ahead = tour.Network.Ahead(prices, warmth);
            var numbers = Enumerable.Range(1, prices.Length - 1);
            return [0, .. numbers.Select(start => (float)(ahead[tour.FreshAt(start)] - prices[start]))];
        });
    }
}
