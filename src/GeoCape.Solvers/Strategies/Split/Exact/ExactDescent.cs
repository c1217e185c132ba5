using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Simplex;
using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Split.Exact;

/// <summary>One round's way down the tree, depth first, with each subproblem priced by the simplex method.</summary>
internal sealed class ExactDescent(Round round, SearchSpace whole, Frontier frontier)
{
    private const int MostTrials = 12;
    private const int WarmUpIterations = 300;
    private const int Sweeps = 300;

    /// <summary>A side that loses less than this share of the slack is a tie.</summary>
    private const double TieShare = 0.02;

    private readonly Random random = new(round.Order.Seed);
    private readonly Stack<ChainProgramme> spares = [];
    private readonly Repair repair = new(whole, new Random(round.Order.Seed));
    private readonly Chains chains = new(whole.Tracks);

    /// <param name="decisions">The subproblem.</param>
    /// <param name="guess">Prices for the whole instance.</param>
    /// <param name="goesOn">Asked with the number of open parts before each further step.</param>
    public void Run(Decision[] decisions, float[] guess, Func<int, bool> goesOn)
    {
        var space = Restriction.Apply(whole, decisions);
        var search = new PriceSearch(space, guess, Pace.Quick)
            .Run(decisions is [] ? 0 : WarmUpIterations, frontier.Goal.Target, () => round.IsOver);
        var programme = new ChainProgramme(space, search.Best);
        var open = new Stack<Node>([Solve(decisions, programme)]);
        if (decisions is [])
        {
            round.Offer(SharedPrices.ToOffer(whole, programme.Prices));
        }

        do
        {
            // The side with the higher bound goes first, as the likelier home of a better schedule.
            foreach (var part in Step(open.Pop()).OrderBy(part => part.Programme.Estimate))
            {
                open.Push(part);
            }
        }
        while (open.Count > 0 && goesOn(open.Count));

        foreach (var node in open)
        {
            frontier.Leave(node.Decisions, node.Programme.Prices, node.Programme.Estimate);
        }
    }

    /// <summary>The open parts that replace a node.</summary>
    private Node[] Step(Node node)
    {
        if (!IsClosed(node) && !round.IsOver)
        {
            LookForSchedule(node.Programme);
        }

        var sides = IsClosed(node) ? [node] : Split(node);
        if (sides is [_, _])
        {
            spares.Push(node.Programme);
        }

        var open = new List<Node>();
        foreach (var side in sides)
        {
            if (IsClosed(side))
            {
                frontier.Close(side.Leaf!);
                spares.Push(side.Programme);
            }
            else
            {
                open.Add(side);
            }
        }

        return [.. open];
    }

    /// <summary>
    /// Strong branching: the two sides whose bounds fall most; the node itself if the round ends first.
    /// </summary>
    private Node[] Split(Node node)
    {
        var (doubts, bound) = (new Doubts(node.Programme), node.Programme.Estimate);
        var (best, bestDrop, fallback) = (default(Node[]), 0.0, default(Decision?));
        for (var trial = 0; trial < MostTrials && !round.IsOver && doubts.Next() is var (span, share); trial++)
        {
            var slack = Math.Max(bound - frontier.Goal.Target, 1e-6 * whole.Scale);

            // A split is worth one trial for each level of the tree that the best one so far would leave.
            if (trial * bestDrop > slack)
            {
                break;
            }

            if (node.Decisions.Contains(span) || node.Decisions.Contains(span.Opposite()))
            {
                continue;
            }

            // The side that is nearer to the mix is likelier to be a tie, which spares pricing the other.
            var decision = span with { IsTaken = share >= 0.5 };
            fallback ??= decision;
            var one = Side(node, decision, bound - Math.Clamp(bestDrop * bestDrop / slack, TieShare * slack, slack));
            if (Drop(one) * slack < bestDrop * bestDrop || (Drop(one) < TieShare * slack && !IsClosed(one)))
            {
                Discard(one);
                continue;
            }

            var needed = best is null ? double.NegativeInfinity : Math.Min(slack, bestDrop * bestDrop / Drop(one));
            var other = Side(node, decision.Opposite(), bound - needed);
            if (Math.Sqrt(Drop(one) * Drop(other)) is var drop && (drop > bestDrop || best is null))
            {
                Array.ForEach(best ?? [], Discard);
                (best, bestDrop) = ([one, other], drop);
            }
            else
            {
                Array.ForEach([one, other], Discard);
            }

            if (Array.TrueForAll(best, IsClosed))
            {
                break;
            }

            double Drop(Node side) =>
                Math.Clamp(bound - side.Programme.Estimate, 1e-3 * slack, slack) * (IsClosed(side) ? 2 : 1);

            void Discard(Node side)
            {
                if (Drop(side) < TieShare * slack)
                {
                    doubts.Learn(side.Programme);
                }

                spares.Push(side.Programme);
            }
        }

        if (best is not null || round.IsOver || IsClosed(node))
        {
            return best ?? [node];
        }

        if ((fallback ?? Single(node)) is not { } last)
        {
            // All is decided, and only rounding keeps the node open; with no prices there is none.
            Array.Clear(node.Programme.Prices);
            node.Leaf = frontier.Closing(node.Decisions, node.Programme.Prices, 0)
                ?? throw new InvalidOperationException("a subproblem with one schedule does not close");
            return [node];
        }

        return [Side(node, last), Side(node, last.Opposite())];
    }

    /// <summary>
    /// Where no span is in doubt, a mode or a setup is. Failing that, any start that is still free will do.
    /// </summary>
    private static Decision? Single(Node node)
    {
        var decided =
            node.Decisions.Where(decision => decision.Span == 0).Select(decision => decision.Observation).ToHashSet();
        var problem = node.Programme.Space.Problem;
        var used = node.Programme.Mix
            .SelectMany(part => part.Column.Chain, (part, observation) => (observation, part.Share))
            .AggregateBy(use => use.observation, 0.0, (sum, use) => sum + use.Share).ToList();
        return used
            .OrderByDescending(use =>
                Math.Min(use.Value, 1 - use.Value) + used.Count(other => Clash(use.Key, other.Key)))
            .Select(use => use.Key).Concat(node.Programme.Space.Tracks.SelectMany(track => track.FreeNodes()))
            .Where(observation => !decided.Contains(observation))
            .Select(observation => (Decision?)new Decision(observation, true)).FirstOrDefault();

        bool Clash(Placement one, Placement other) => one.Scene != other.Scene
            && problem.Shadow(other, problem.Scenes[one.Scene].Group) is var shadow
            && one.Slot <= shadow.Last && problem.End(one) > shadow.First;
    }

    /// <summary>A trial is given up once its bound is sure to stay too high to be of use.</summary>
    private Node Side(Node node, Decision decision, double tooHigh = double.PositiveInfinity)
    {
        var programme = node.Programme.Copy(spares.TryPop(out var spare) ? spare : null);
        programme.Narrow(Restriction.Apply(programme.Space, decision));
        return Solve([.. node.Decisions, decision], programme, tooHigh);
    }

    private Node Solve(Decision[] decisions, ChainProgramme programme, double tooHigh = double.PositiveInfinity)
    {
        // A little way past the target, so that the leaf's prices need few digits.
        var goal = frontier.Goal;
        programme.Solve(goal, goal.Target - ((goal.Target - goal.Gain) / 50), () => round.IsOver, tooHigh);
        if (!goal.RulesOut(programme.Estimate))
        {
            RoundOff(programme);
        }

        return new Node(decisions, programme);
    }

    private bool IsClosed(Node node) =>
        (node.Leaf ??= frontier.Closing(node.Decisions, node.Programme.Prices, node.Programme.Estimate)) is not null;

    /// <summary>
    /// Repairs each track's likeliest chain into a schedule. A mix that is one already stays as good.
    /// </summary>
    private void RoundOff(ChainProgramme programme)
    {
        chains.Clear();
        var mix = programme.Mix.OrderByDescending(part => part.Share).ToList();
        foreach (var (column, _) in mix.DistinctBy(part => part.Column.Track))
        {
            Array.ForEach(column.Chain, observation => chains.Append(column.Track, observation));
        }

        if (mix.TrueForAll(part => part.Share > 0.5))
        {
            frontier.Offer(chains.ToSchedule(whole.Pins));
        }

        if (repair.Run(chains) > frontier.Cutoff - (1e-4 * whole.Scale))
        {
            frontier.Offer(repair.Schedule);
        }
    }

    private void LookForSchedule(ChainProgramme programme)
    {
        var prices = Array.ConvertAll(programme.Prices, price => (float)price);
        var sweeps = (int)Math.Min(Sweeps, whole.Starts / 10);
        if (sweeps > 0)
        {
            var bound = round.Problem.Step.RoundDown(programme.Estimate);
            new Annealing(programme.Space, prices, Temper.Draw(random), random).Run(
                sweeps, () => round.IsOver ? 1 : 0, frontier.Cutoff, bound, frontier.Offer);
        }
    }

    private sealed record Node(Decision[] Decisions, ChainProgramme Programme)
    {
        /// <summary>Its place in the proof, once the checker has confirmed that it is closed.</summary>
        public PricedPart? Leaf { get; set; }
    }
}
