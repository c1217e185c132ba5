using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Primal.Negotiating;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Tree;

/// <summary>A node priced by the volume algorithm, which is rough, but takes an instance of any size.</summary>
internal sealed class VolumeNode : Node
{
    private const int Iterations = 600;
    private const int SampledPasses = 150;

    private readonly Round round;
    private readonly Frontier frontier;

    private VolumeNode(Round round, Frontier frontier, Decision[] decisions, SearchSpace space, float[] guess)
        : base(decisions, space)
    {
        (this.round, this.frontier) = (round, frontier);
        var pace = new Pace(Step: 0.05, Weight: 0.03, Patience: 6);
        var priced = ReducedCosts.Improve(space, guess, pace, Iterations, frontier.Goal.Enough, () => round.IsOver);
        (Prices, Bound) = (priced.Prices, priced.Bound);
    }

    public override double Bound { get; }

    public override float[] Prices { get; }

    /// <summary>Under a light penalty ties come to rest, and only real conflicts keep the chains moving.</summary>
    public override IEnumerable<(Placement Start, double Share)> Shares
    {
        get
        {
            var light = new PenaltySchedule(First: 0.06, Last: 0.06, Rate: 0.4f, Noise: 0.02f);
            var negotiation = new Negotiation(Space, Prices, light, new Random(round.Order.Seed));
            return negotiation.Run(3 * SampledPasses / 2, round.UntilOver).Skip(SampledPasses / 2)
                .SelectMany(_ => negotiation.Chains.ToSchedule([]), (_, start) => (start, 1.0 / SampledPasses));
        }
    }

    public static Relaxation Relaxation(Round round, Frontier frontier) =>
        (part, space, guess) => new VolumeNode(round, frontier, part.Decisions, space, guess);

    public override ProofNode ToLeaf(double precision) => PriceVector.ToLeaf(Space, Prices, precision);

    public override IEnumerable<Decision> Candidates() => new FractionalSpans(Space, Shares, leastDoubt: 0.05).Ranked();

    public override Node Side(Decision decision, double tooHigh) =>
        new VolumeNode(round, frontier, [.. Decisions, decision], Restriction.Apply(Space, decision), Prices);
}
