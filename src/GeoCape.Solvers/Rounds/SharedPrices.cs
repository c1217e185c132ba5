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
        var leaf = !IsGrouped(space) ? (knowledge.Prices is { } plain ? new ProofNode { Prices = [plain] } : null)
            : knowledge.GroupPrices is { } grouped ? ToLeaf(space.Problem, grouped)
            : null;
        if (leaf is null)
        {
            return null;
        }

        var (prices, dearest) = (new float[timeline.Cells], Math.Min(1e30, 4 * Scales.Largest(space.Problem) / space.Scale));
        foreach (var (group, line) in leaf.Prices!.Index())
        {
            for (var slot = 0; slot < Math.Min(line.Length, timeline.Slots); slot++)
            {
                prices[(group * timeline.Stride) + slot] = (float)Math.Clamp(line[slot] / space.Scale, 0, dearest);
            }
        }

        foreach (var (row, price) in (leaf.RowPrices ?? []).Index())
        {
            prices[timeline.SlotCells + row] = (float)Math.Clamp(price * timeline.Rows[row].Unit / space.Scale, 0, 1e30);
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

    /// <summary>Rough prices from nothing, by a negotiation whose penalty fades, and faster where time is short.</summary>
    public static Negotiation WarmUp(SearchSpace space, Round round)
    {
        var negotiation = new Negotiation(
            space, new float[space.Timeline.Cells], PenaltySchedule.WarmUp, new Random(round.Order.Seed));
        var (passes, began) = (space.Parameters.WarmUp ? space.Parameters.WarmUpPasses : 1, round.Progress);
        _ = negotiation.Run(passes, () => round.IsOver ? 1 : (round.Progress - began) / WarmUpShare).Last();
        return negotiation;
    }

    /// <summary>A whole space's prices as a certificate, or with setups or on a mission as group prices.</summary>
    public static Offer ToOffer(SearchSpace space, ProofNode leaf)
    {
        var (problem, lines) = (space.Problem, leaf.Prices!);
        var work = Certificate.Work(problem, lines.Length);
        double? bound = work > Certificate.QuickWork ? PricedPart.Checked(problem, [], leaf).Bound : null;
        if (IsGrouped(space))
        {
            return new Offer { GroupPrices = Flatten(problem, leaf), PriceBound = bound };
        }

        // Our checker does not sell fixed slots. One that does gets the same bound if no observation would pay for
        // them.
        var prohibitive = space.Pins.Length == 0 ? 0
            : problem.Scenes.Max(scene => (2 * scene.Gain.LargestValue) + scene.VisitValue + scene.Quota.Value);
        Array.ForEach(space.Pins, pin => lines[0].AsSpan(pin.Slot..problem.End(pin)).Fill(prohibitive));
        return new Offer { Prices = lines[0], PriceBound = bound };
    }

    /// <summary>A leaf with a line for each group as <see cref="Knowledge.GroupPrices"/>.</summary>
    public static double[] Flatten(Problem problem, ProofNode leaf)
    {
        var (lines, groups) = (leaf.Prices!, problem.Setups.GroupCount);
        var slots = lines.Max(line => line.Length);
        var all = new double[(groups * slots) + RowCount(problem)];
        for (var group = 0; group < groups; group++)
        {
            lines[group].CopyTo(all, group * slots);
        }

        leaf.RowPrices?.CopyTo(all, groups * slots);
        return all;
    }

    /// <summary>The way back.</summary>
    public static ProofNode ToLeaf(Problem problem, double[] groupPrices)
    {
        var (groups, rows) = (problem.Setups.GroupCount, Math.Min(groupPrices.Length, RowCount(problem)));
        var slots = (groupPrices.Length - rows) / groups;
        return new ProofNode
        {
            Prices = [.. Enumerable.Range(0, groups).Select(group => groupPrices[(group * slots)..((group + 1) * slots)])],
            RowPrices = rows > 0 ? groupPrices[^rows..] : null,
        };
    }

    private static bool IsGrouped(SearchSpace space) => space.Timeline.HasSetups || space.Problem.IsMission;

    private static int RowCount(Problem problem) => problem.Budgets.Length + problem.Requests.Length;
}
