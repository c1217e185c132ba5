using System.Numerics;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Rounds;

/// <summary>Carries prices between a space's floats and the form in which workers share them.</summary>
internal static class SharedPrices
{
    private const int WarmUpSweeps = 200;
    private const double WarmUpShare = 0.25;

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

        var (prices, dearest) =
            (new float[timeline.Cells], Math.Min(1e30, 4 * Scales.Largest(space.Problem) / space.Scale));
        for (var index = 0; index < Math.Min(shared.Length, timeline.Groups * timeline.Slots); index++)
        {
            var (group, slot) = Math.DivRem(index, timeline.Slots);
            prices[(group * timeline.Stride) + slot] = (float)Math.Clamp(shared[index] / space.Scale, 0, dearest);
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
        var (sweep, progress, began) = (0, 0.0, round.Progress);
        do
        {
            negotiation.Sweep(progress);

            // Where time is short the penalty fades faster.
            progress = Math.Max((double)++sweep / WarmUpSweeps, (round.Progress - began) / WarmUpShare);
        }
        while (progress < 1 && !round.IsOver);

        return negotiation;
    }

    /// <summary>Prices by cell as a certificate, or with setups as group prices.</summary>
    public static Offer ToOffer<T>(SearchSpace space, T[] prices)
        where T : INumberBase<T>
    {
        var (problem, rows) = (space.Problem, ToRows(space, prices));
        double? bound = Certificate.Work(problem, rows.Length) > Certificate.QuickWork
            ? Certificate.UnroundedBound(problem, rows, [], null, Interruption.Token)
            : null;
        if (space.Timeline.HasSetups)
        {
            return new Offer { GroupPrices = [.. rows.SelectMany(row => row)], PriceBound = bound };
        }

        // Our checker does not sell fixed slots. One that does gets the same bound if no observation would pay for
        // them.
        var prohibitive = space.Pins.Length == 0 ? 0
            : problem.Scenes.Max(scene => (2 * scene.Gain.LargestValue) + scene.VisitValue + scene.Quota.Value);
        Array.ForEach(space.Pins, pin => rows[0].AsSpan(pin.Slot..problem.End(pin)).Fill(prohibitive));
        return new Offer { Prices = rows[0], PriceBound = bound };
    }

    /// <summary>Prices by cell as gains, in a row for each group.</summary>
    public static double[][] ToRows<T>(SearchSpace space, T[] prices)
        where T : INumberBase<T>
    {
        var rows = new double[space.Timeline.Groups][];
        for (var group = 0; group < rows.Length; group++)
        {
            rows[group] = new double[space.Timeline.Slots];
            for (var slot = 0; slot < rows[group].Length; slot++)
            {
                rows[group][slot] =
                    double.CreateTruncating(prices[(group * space.Timeline.Stride) + slot]) * space.Scale;
            }
        }

        return rows;
    }

    public static double[][] ToRows(Problem problem, double[] groupPrices) => groupPrices is []
        ? [[]]
        : [.. groupPrices.Chunk(Math.Max(1, groupPrices.Length / problem.Setups.GroupCount))];
}
