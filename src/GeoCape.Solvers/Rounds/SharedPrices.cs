using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Rounds;

/// <summary>Carries prices between a space's floats and the form in which workers share them.</summary>
internal static class SharedPrices
{
    private const int WarmUpSweeps = 200;

    /// <summary>The best known prices for a whole space; null when there are none yet.</summary>
    public static float[]? Known(SearchSpace space, Knowledge knowledge) =>
        Known(space, knowledge.Prices, knowledge.GroupPrices);

    public static float[]? Known(SearchSpace space, double[]? certificate, double[]? groupPrices)
    {
        var timeline = space.Timeline;
        if ((timeline.HasSetups ? groupPrices : certificate) is not { } shared)
        {
            return null;
        }

        var prices = new float[timeline.Cells];
        for (var index = 0; index < Math.Min(shared.Length, timeline.Groups * timeline.Slots); index++)
        {
            var (group, slot) = Math.DivRem(index, timeline.Slots);
            prices[(group * timeline.Stride) + slot] = (float)Math.Clamp(shared[index] / space.Scale, 0, 2);
        }

        return space.Usable(prices);
    }

    /// <summary>
    /// The best known prices, or ones made and offered now for a portfolio in which nothing else makes them.
    /// </summary>
    public static float[] KnownOrMade(SearchSpace space, Round round)
    {
        if (Known(space, round.Knowledge) is { } known)
        {
            return known;
        }

        var search = new PriceSearch(space, WarmUp(space, round).Prices, Pace.Quick);
        search.Run(1000, round.Knowledge.Gain, () => round.Progress > 0.3);
        round.Offer(ToOffer(space, search.Best));
        return search.Best;
    }

    /// <summary>
    /// Rough prices from nothing. Alike scenes all crowd into the same cheap slots, which slows the volume algorithm
    /// for thousands of iterations on large instances; a negotiation with a fading penalty spreads them out at once.
    /// </summary>
    public static Negotiation WarmUp(SearchSpace space, Round round)
    {
        var negotiation = new Negotiation(
            space, new float[space.Timeline.Cells], Temper.WarmUp, new Random(round.Order.Seed));
        for (var sweep = 0; sweep < WarmUpSweeps && (sweep == 0 || round.Progress < 0.2); sweep++)
        {
            negotiation.Sweep((double)sweep / WarmUpSweeps);
        }

        return negotiation;
    }

    /// <summary>A certificate, whose bound the owner works out; or with setups, group prices and their bound.</summary>
    public static Offer ToOffer(SearchSpace space, float[] prices)
    {
        var timeline = space.Timeline;
        var shared = new double[timeline.Groups * timeline.Slots];
        for (var index = 0; index < shared.Length; index++)
        {
            var (group, slot) = Math.DivRem(index, timeline.Slots);
            shared[index] = prices[(group * timeline.Stride) + slot] * space.Scale;
        }

        if (timeline.HasSetups)
        {
            return new Offer { GroupPrices = shared, Bound = new PricedSpace(space, prices).Bound };
        }

        // A certificate does not close fixed slots to other scenes, so price them above what an observation can add.
        // The fixed observation pays that back, and the bound is the same.
        Array.ForEach(space.Pins, pin => shared.AsSpan(pin.Slot..space.Problem.End(pin)).Fill(2 * space.Scale));
        return new Offer { Prices = shared };
    }
}
