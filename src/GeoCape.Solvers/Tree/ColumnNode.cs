using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Dual.Columns;
using GeoCape.Solvers.Pricing;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Tree;

/// <summary>A node priced by column generation: exactly, at any scale, and with a mix of chains to round.</summary>
internal sealed class ColumnNode : Node
{
    private const int WarmUpIterations = 300;

    private readonly Pricer pricer;
    private readonly ColumnGeneration programme;
    private FractionalSpans? spans;

    private ColumnNode(Pricer pricer, Decision[] decisions, ColumnGeneration programme, double tooHigh)
        : base(decisions, programme.Space)
    {
        (this.pricer, this.programme) = (pricer, programme);
        var goal = pricer.Frontier.Goal;
        programme.Solve(goal, goal.Enough, () => pricer.Round.IsOver, tooHigh);
        Bound = programme.Estimate;
        if (!goal.RulesOut(Bound))
        {
            RoundOff();
        }
    }

    public override double Bound { get; }

    public override float[] Prices => Array.ConvertAll(programme.Prices, price => (float)price);

    public override IEnumerable<(Placement Start, double Share)> Shares =>
        programme.Mix.SelectMany(part => part.Column.Chain, (part, start) => (start, part.Share));

    public static Relaxation Relaxation(Round round, SearchSpace whole, Frontier frontier)
    {
        Pricer? pricer = null;
        return (part, space, guess) =>
        {
            pricer ??= new(round, frontier, new Repair(whole, new Random(round.Order.Seed)), new Chains(whole.Tracks));
            var search = new VolumeAlgorithm(space, guess, Pace.Quick)
                .Run(part.Decisions is [] ? 0 : WarmUpIterations, frontier.Goal.Target, () => round.IsOver);
            return new ColumnNode(
                pricer, part.Decisions, new ColumnGeneration(space, search.Best), double.PositiveInfinity);
        };
    }

    public override ProofNode ToLeaf(double precision) => PriceVector.ToLeaf(Space, programme.Prices, precision);

    public override IEnumerable<Decision> Candidates() =>
        (spans = new FractionalSpans(Space, Shares, 10 * ColumnGeneration.Trace)).Ranked();

    /// <summary>Its programme ends as soon as a mix earns more than is of use.</summary>
    public override Node Side(Decision decision, double tooHigh)
    {
        var narrowed = programme.Copy(pricer.Spares.TryPop(out var spare) ? spare : null);
        narrowed.Narrow(Restriction.Apply(Space, decision));
        return new ColumnNode(pricer, [.. Decisions, decision], narrowed, tooHigh);
    }

    public override void Learn(Node tie) => spans?.Learn(tie.Shares);

    public override void Release() => pricer.Spares.Push(programme);

    /// <summary>
    /// Repairs each track's likeliest chain into a schedule. A mix that is one already stays as good.
    /// </summary>
    private void RoundOff()
    {
        var (_, frontier, repair, chains) = pricer;
        chains.Clear();
        var mix = programme.Mix.OrderByDescending(part => part.Share).ToList();
        foreach (var (column, _) in mix.DistinctBy(part => part.Column.Track))
        {
            chains.Set(column.Track, column.Chain);
        }

        if (mix.TrueForAll(part => part.Share > 0.5))
        {
            frontier.Offer(chains.ToSchedule(Space.Pins));
        }

        if (repair.Run(chains, Prices) > frontier.Goal.Gain - (1e-4 * Space.Scale))
        {
            frontier.Offer(repair.Schedule);
        }
    }

    /// <summary>What the nodes of one round share.</summary>
    private sealed record Pricer(Round Round, Frontier Frontier, Repair Repair, Chains Chains)
    {
        public Stack<ColumnGeneration> Spares { get; } = [];
    }
}
