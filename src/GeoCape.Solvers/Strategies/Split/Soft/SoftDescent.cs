using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Newton;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Split.Soft;

/// <summary>
/// One round's way down the tree, depth first. Splits are chosen by soft prices at a working temperature, and a side is
/// cooled only until it is plain whether it closes.
/// </summary>
internal sealed class SoftDescent(Round round, SearchSpace whole, Frontier frontier)
{
    private const int MostTrials = 12;

    /// <summary>The working temperature is this share of the gains that matter, within limits.</summary>
    private const double GrainShare = 1.0 / 8, LeastTemperature = 1e-5;

    /// <summary>A soft bound falls by about so many temperatures even on a tie, since choices are lost.</summary>
    private const double Tie = 6;

    /// <summary>A side that closes adds nothing to the tree, so it counts as so many times its slack.</summary>
    private const double ClosingWorth = 3;

    /// <summary>With more rows than this, a negotiation is long, and keeps to what could beat the incumbent.</summary>
    private const int FewRows = 600;

    private readonly Random random = new(round.Order.Seed);
    private readonly SoftPrices soft = new(whole);

    private Firmness Firmness => field ??= new Firmness(soft);

    /// <summary>A soft bound is above the true one, so below this a side closes, and with few digits.</summary>
    private double Enough => frontier.Goal.Target - ((frontier.Goal.Target - frontier.Cutoff) / 50);

    /// <param name="subproblem">Where to start.</param>
    /// <param name="guess">Prices for the whole instance.</param>
    /// <param name="goesOn">Asked with the number of open parts before each further step.</param>
    /// <param name="handOver">Takes a part in which no span is in doubt, with its prices.</param>
    public void Run(Subproblem subproblem, float[] guess, Func<int, bool> goesOn, Action<Subproblem, float[]> handOver)
    {
        var open = new Stack<Node>();
        var first = Start(subproblem, guess);
        Keep([first]);
        if (subproblem.Decisions is [])
        {
            round.Offer(SharedPrices.ToOffer(whole, first.Cooling.Best));
        }

        for (var isFirst = true; open.Count > 0 && !round.IsOver && (isFirst || goesOn(open.Count)); isFirst = false)
        {
            var node = open.Pop();
            var prices = Array.ConvertAll(node.Cooling.Best, price => (float)price);
            LookForSchedule(node, prices);
            if (Close(node))
            {
                continue;
            }

            if (Split(node) is { } sides)
            {
                Keep(sides);
            }
            else if (round.IsOver)
            {
                open.Push(node);
            }
            else
            {
                handOver(subproblem with { Decisions = node.Decisions }, prices);
            }
        }

        foreach (var node in open)
        {
            frontier.Leave(node.Decisions, node.Cooling.Best, node.Cooling.Bound);
        }

        void Keep(Node[] parts)
        {
            // The side with the higher bound goes first, as the likelier home of a better schedule.
            foreach (var part in parts.Where(part => !Close(part)).OrderBy(part => part.Warm.Bound))
            {
                open.Push(part);
            }
        }
    }

    private Node Start(Subproblem subproblem, float[] guess)
    {
        var space = Restriction.Apply(whole, subproblem.Decisions);
        var temperature = TemperatureFor(Math.Min(subproblem.Bound, round.Knowledge.Bound));
        var rough = soft.Settle(
            space, soft.Chains.Rows.ByRow(guess), 3 * temperature, Enough, () => round.IsOver, haste: 10);
        return Settle(subproblem.Decisions, space, rough.Prices, temperature);
    }

    /// <summary>Of the firmest spans of a few scenes, the sides whose soft bounds fall most.</summary>
    private Node[]? Split(Node node)
    {
        var warm = node.Warm;
        while (warm.Temperature > 1.5 * TemperatureFor(node.Cooling.Estimate))
        {
            warm = soft.Settle(node.Space, warm.Prices, warm.Temperature / 2, Enough, () => round.IsOver);
        }

        var tie = Tie * warm.Temperature * whole.Scale;
        var slack = Math.Max(0, node.Cooling.Estimate - frontier.Goal.Target) + tie;
        var spans = (round.IsOver ? [] : Firmness.Rank(node.Space, warm.Prices, warm.Temperature))
            .Where(span => !node.Decisions.Contains(span) && !node.Decisions.Contains(span.Opposite()))
            .DistinctBy(span => span.Observation.Scene)
            .Take(MostTrials);
        var (best, bestDrop) = (default(Node[]), 0.0);
        foreach (var (trial, span) in spans.Index())
        {
            // A split is worth about one trial for each level of the tree that the best one so far would leave.
            if (round.IsOver || (trial + 1) * bestDrop >= 2 * slack)
            {
                break;
            }

            // The side that the chains lean to falls less, which may spare pricing the other.
            var one = Side(span);
            if (Drop(one) * ClosingWorth * slack > bestDrop * bestDrop && Side(span.Opposite()) is var other
                && Math.Sqrt(Drop(one) * Drop(other)) is var drop && drop > bestDrop && !round.IsOver)
            {
                (best, bestDrop) = ([one, other], drop);
            }
        }

        return best;

        Node Side(Decision decision) => Settle(
            [.. node.Decisions, decision], Restriction.Apply(node.Space, decision), warm.Prices, warm.Temperature);

        double Drop(Node side) => Math.Max(slack / 1000, warm.Bound - side.Warm.Bound) is var fall && fall < slack
            ? fall * fall / (fall + tie)
            : ClosingWorth * slack;
    }

    private double TemperatureFor(double bound) =>
        Math.Clamp(GrainShare * frontier.Goal.Grain(bound) / whole.Scale, LeastTemperature, soft.Warm);

    private Node Settle(Decision[] decisions, SearchSpace space, double[] prices, double temperature) =>
        new(soft, decisions, space, soft.Settle(space, prices, temperature, Enough, () => round.IsOver));

    /// <summary>Cools a node until it closes, or until no prices seem likely to close it.</summary>
    /// <returns>Whether it is now a leaf.</returns>
    private bool Close(Node node)
    {
        for (var cooling = node.Cooling; ; cooling.Advance(Enough, () => round.IsOver))
        {
            if (frontier.Closing(node.Decisions, cooling.Best, cooling.Bound) is { } leaf)
            {
                frontier.Close(leaf);
                return true;
            }

            var goal = frontier.Goal;
            var doubt = Math.Min(cooling.Latest.Temperature * whole.Scale, goal.Target - goal.Gain) / 10;
            if (round.IsOver || cooling.IsCold || cooling.Floor > goal.Target - doubt)
            {
                return false;
            }
        }
    }

    private void LookForSchedule(Node node, float[] prices)
    {
        var (goal, rows) = (frontier.Goal, soft.Chains.Rows.Count);
        var (space, sweeps) = rows > FewRows
            ? (new PricedSpace(node.Space, prices).Reduce(goal.Target), rows)
            : (node.Space, 1 + (2 * rows / 3));
        new Annealing(space, prices, Temper.Draw(random, goal.Grain(node.Cooling.Estimate) / whole.Scale), random).Run(
            sweeps,
            () => round.IsOver ? 1 : 0,
            goal.Gain,
            round.Problem.Step.RoundDown(node.Cooling.Bound),
            frontier.Offer);
    }

    /// <summary>A subproblem with its soft prices at the working temperature.</summary>
    private sealed record Node(SoftPrices Soft, Decision[] Decisions, SearchSpace Space, Settled Warm)
    {
        public Cooling Cooling => field ??= new Cooling(Soft, Space, Warm);
    }
}
