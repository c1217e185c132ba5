using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Primal.Negotiating;

namespace GeoCape.Solvers.Rounds;

/// <summary>Carries prices between a space's floats and the form in which workers share them.</summary>
internal static class SharedPrices
{
    private const double WarmUpShare = 0.25;

    /// <summary>The best known prices for a whole space; null when there are none yet.</summary>
    public static float[]? Known(SearchSpace space, Knowledge knowledge)
    {
        var timeline = space.Timeline;
        if ((timeline.HasSetups ? knowledge.GroupPrices : knowledge.Prices) is not { } shared)
        {
            return null;
        }

        var leaf = ToLeaf(space.Problem, shared, timeline.Groups);

        var prices = new float[timeline.Cells];
        var dearest = Math.Min(1e30, 4 * Scales.Largest(space.Problem) / space.Scale);
        foreach (var (group, line) in leaf.Prices!.Index())
        {
            for (var slot = 0; slot < Math.Min(line.Length, timeline.Slots); slot++)
            {
                prices[(group * timeline.Stride) + slot] = (float)Math.Clamp(line[slot] / space.Scale, 0, dearest);
            }
        }

        foreach (var (row, price) in (leaf.RowPrices ?? []).Index())
        {
            prices[timeline.SlotCells + row] =
                (float)Math.Clamp(price * timeline.Rows[row].Unit / space.Scale, 0, 1e30);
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

        var search = new VolumeAlgorithm(space, WarmUp(space, round).Prices, Pace.Quick);
        search.Run(1000, round.Knowledge.Gain, () => round.Progress > 0.3);
        round.Offer(ToOffer(space, PriceVector.ToLeaf(space, search.Best)));
        return search.Best;
    }

    /// <summary>
    /// Rough prices from nothing, by a negotiation whose penalty fades, and faster where time is short.
    /// </summary>
    public static Negotiation WarmUp(SearchSpace space, Round round)
    {
        var negotiation = new Negotiation(
            space, new float[space.Timeline.Cells], PenaltySchedule.WarmUp, new Random(round.Order.Seed));
        var (passes, began) = (space.Parameters.WarmUp ? space.Parameters.WarmUpPasses : 1, round.Progress);
        _ = negotiation.Run(passes, () => round.IsOver ? 1 : (round.Progress - began) / WarmUpShare).Last();
        return negotiation;
    }

    /// <summary>A whole space's prices as a certificate, or with setups as group prices.</summary>
    public static Offer ToOffer(SearchSpace space, ProofNode leaf)
    {
        var (problem, lines) = (space.Problem, leaf.Prices!);
        var work = Certificate.Work(problem, lines.Length);
        double? bound = work > Certificate.QuickWork ? PricedPart.Checked(problem, [], leaf).Bound : null;
        if (space.Timeline.HasSetups)
        {
            return new Offer { GroupPrices = Flatten(problem, leaf), PriceBound = bound };
        }

        // Our checker does not sell fixed slots. One that does gets the same bound if no observation would pay for
        // them.
        var prohibitive = space.Pins.Length == 0 ? 0
            : problem.Scenes.Max(scene => (2 * scene.Gain.LargestValue) + scene.VisitValue + scene.Quota.Value);
        foreach (var pin in problem.IsMission ? [] : space.Pins)
        {
            lines[0].AsSpan(pin.Slot..problem.End(pin)).Fill(prohibitive);
        }

        return new Offer { Prices = Flatten(problem, leaf), PriceBound = bound };
    }

    /// <summary>A leaf's lines one after another, and then the prices of its other rows.</summary>
    public static double[] Flatten(Problem problem, ProofNode leaf)
    {
        var (lines, slots) = (leaf.Prices!, leaf.Prices!.Max(line => line.Length));
        var all = new double[(lines.Length * slots) + RowCount(problem)];
        foreach (var (index, line) in lines.Index())
        {
            line.CopyTo(all, index * slots);
        }

        leaf.RowPrices?.CopyTo(all, lines.Length * slots);
        return all;
    }

    /// <summary>The way back, for a number of lines.</summary>
    public static ProofNode ToLeaf(Problem problem, double[] prices, int lines)
    {
        var rows = Math.Min(prices.Length, RowCount(problem));
        var slots = (prices.Length - rows) / lines;
        return new ProofNode
        {
            Prices = [.. Enumerable.Range(0, lines).Select(line => prices[(line * slots)..((line + 1) * slots)])],
            RowPrices = rows > 0 ? prices[^rows..] : null,
        };
    }

    private static int RowCount(Problem problem) => problem.Budgets.Length + problem.Requests.Length;
}
