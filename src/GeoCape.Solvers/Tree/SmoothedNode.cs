using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Newton;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Dual.Tours;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Tree;

/// <summary>
/// A node priced by a smoothed bound, of rows or of tours. Splits are chosen at a working temperature, and a node is
/// cooled only until it is plain whether it closes.
/// </summary>
internal sealed class SmoothedNode(
    SmoothedNode.Pricer pricer, Decision[] decisions, SearchSpace space, SmoothedPrices warm)
    : Node(decisions, space)
{
    public override double Bound => Cooled.Bound;

    public override double Estimate => Cooled.Estimate;

    public override double Score => warm.Bound;

    public override float[] Prices => pricer.Solver.Dual is RowDual rows
        ? Array.ConvertAll(rows.Chains.Rows.ByCell(Space, Cooled.Best), price => (float)price)
        : pricer.Guess;

    private Continuation Cooled => field ??= new Continuation(pricer.Solver, Space, warm);

    /// <param name="round">The round.</param>
    /// <param name="frontier">Its frontier.</param>
    /// <param name="dual">Makes the bound, when it is first needed.</param>
    public static Relaxation Relaxation(Round round, Frontier frontier, Func<float[], ISmoothedDual> dual) =>
        (part, space, guess) =>
        {
            var solver = new SmoothedSolver(dual(guess), () => round.IsOver);
            var pricer = new Pricer(solver, frontier, guess);
            var temperature = pricer.TemperatureFor(space, Math.Min(part.Bound, round.Knowledge.Bound));
            var rough = solver.Dual.Settings.IsNewton
                ? solver.Minimise(space, solver.Dual.Start(guess), 3 * temperature, frontier.Goal.Enough, haste: 10)
                : Continuation.From(solver, space, guess).CoolTo(2 * temperature).Latest;
            return pricer.Price(part.Decisions, space, rough.Prices, temperature);
        };

    public override ProofNode ToLeaf(double precision) => pricer.Solver.Dual.ToLeaf(Space, Cooled.Best, precision);

    public override bool Tighten()
    {
        var goal = pricer.Frontier.Goal;
        var doubt = Math.Min(Cooled.Latest.Temperature * Space.Scale, goal.Target - goal.Gain) / 10;
        if (Cooled.IsCold || Cooled.Floor > goal.Target - doubt)
        {
            return false;
        }

        Cooled.Advance(goal.Enough);
        return true;
    }

    public override IEnumerable<Decision> Candidates()
    {
        while (warm.Temperature > 1.5 * pricer.TemperatureFor(Space, Cooled.Estimate))
        {
            warm = pricer.Solver.Minimise(Space, warm.Prices, warm.Temperature / 2, pricer.Frontier.Goal.Enough);
        }

        // Only second derivatives tell ties apart with no trial.
        var dual = pricer.Solver.Dual;
        dual.Centre(Space, warm.Prices, warm.Temperature, caution: 1);
        if (dual is RowDual rows)
        {
            return (pricer.Sensitivity ??= new Sensitivity(rows)).Rank(Space)
                .Where(split => !Decisions.Contains(split) && !Decisions.Contains(split.Opposite()))
                .DistinctBy(split => split.Observation.Scene)
                .Take(Space.Parameters.RankedTrials);
        }

        dual.Evaluate(warm.Prices, new double[dual.Size]);
        return new FractionalSpans(Space, ((TourDual)dual).Shares, leastDoubt: 0.05).Ranked();
    }

    public override double Tie(double slack) => Space.Parameters.TieTemperatures * warm.Temperature * Space.Scale;

    public override Node Side(Decision decision, double tooHigh) =>
        pricer.Price([.. Decisions, decision], Restriction.Apply(Space, decision), warm.Prices, warm.Temperature);

    /// <summary>What the nodes of one round share.</summary>
    internal sealed record Pricer(SmoothedSolver Solver, Frontier Frontier, float[] Guess)
    {
        private const double LeastTemperature = 1e-5;

        public Sensitivity? Sensitivity { get; set; }

        public double TemperatureFor(SearchSpace space, double bound) => Math.Clamp(
            space.Parameters.SplitTemperature * Frontier.Goal.Resolution(bound) / space.Scale,
            LeastTemperature,
            Solver.Dual.Warm / (Solver.Dual.Settings.IsNewton ? 1 : 20));

        public SmoothedNode Price(Decision[] decisions, SearchSpace space, double[] start, double temperature) =>
            new(this, decisions, space, Solver.Minimise(space, start, temperature, Frontier.Goal.Enough));
    }
}
