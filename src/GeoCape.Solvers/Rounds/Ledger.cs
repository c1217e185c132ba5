using GeoCape.Core;
using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Dual;

namespace GeoCape.Solvers.Rounds;

/// <summary>
/// Owns the incumbent, the bound and the prices. It rechecks what it is offered and never moves back.
/// </summary>
/// <remarks>
/// It cannot be cancelled, so it takes no step of more than about a tenth of a second. Prices that take longer to check
/// count at the bound that their worker found with the same checker.
/// </remarks>
internal sealed class Ledger
{
    private readonly Problem problem;

    public Ledger(Problem problem, Knowledge? restored)
    {
        this.problem = problem;
        var gain = ScheduleRules.Gain(problem, problem.Fixed);
        Knowledge = restored ?? new Knowledge
        {
            Version = 0,
            Schedule = problem.Fixed,
            Gain = gain,
            Bound = RoundDown(problem.Worth.Bound, gain),
        };
    }

    public Knowledge Knowledge { get; private set; }

    public Goal Goal => new(problem, Knowledge.Gain);

    /// <summary>The prices that a result holds outside its proof.</summary>
    public ProofNode? Root => Knowledge.Prices is { } prices ? OfInstruments(prices) : null;

    /// <summary>The ways to bound the whole instance that a checker can repeat.</summary>
    public IEnumerable<PricedPart> Certificates()
    {
        if (Knowledge is { Prices: { } prices, PriceBound: { } priceBound })
        {
            yield return PricedPart.Of([], OfInstruments(prices), priceBound);
        }

        if (Knowledge is { GroupPrices: { } groupPrices, GroupBound: { } groupBound })
        {
            yield return PricedPart.Of([], OfGroups(groupPrices), groupBound);
        }

        if (problem.Worth.IsExact)
        {
            yield return new PricedPart([], [[]], problem.Worth.Bound);
        }
    }

    /// <summary>Lets the best single leaf be found again, where the tree that held it is gone.</summary>
    public void ForgetLeafUnless(bool isHeld) =>
        Knowledge = isHeld ? Knowledge : Knowledge with { LeafBound = null, Version = Knowledge.Version + 1 };

    /// <summary>Keeps whatever is better in an offer.</summary>
    /// <returns>Why the offer was rejected; null when it was sound.</returns>
    /// <exception cref="BoundFaultException">The offer and what is known contradict each other.</exception>
    public string? Take(string strategy, Offer offer)
    {
        var next = Knowledge;
        if (offer.Schedule is { } schedule)
        {
            if (ScheduleRules.FindFault(problem, schedule) is { } fault)
            {
                return fault;
            }

            // Where changes cost, dropping an isolated observation may raise the gain.
            schedule = ScheduleRules.WithoutIsolated(problem, schedule);
            if (ScheduleRules.Gain(problem, schedule) is var gain && Tolerance.Exceeds(gain, next.Gain))
            {
                next = next with { Schedule = schedule, Gain = gain };
            }
        }

        try
        {
            if (offer.Prices is { } prices && Check(OfInstruments(prices), offer) is var own
                && IsBetter(own, next.PriceBound))
            {
                next = next with { Prices = prices, PriceBound = own };
            }

            if (offer.GroupPrices is { } grouped
                && Check(OfGroups(grouped), offer) is var routed
                && IsBetter(routed, next.GroupBound))
            {
                next = next with { GroupPrices = grouped, GroupBound = routed };
            }

            if (offer.Leaf is { } leaf && Check(leaf, offer) is { } whole && IsBetter(whole, next.LeafBound))
            {
                next = next with { LeafBound = whole };
            }
        }
        catch (BadInputException fault)
        {
            return fault.Message;
        }

        var bound = next.Bound;
        foreach (var other in (ReadOnlySpan<double?>)[offer.Bound, next.PriceBound, next.GroupBound, next.LeafBound])
        {
            bound = other < bound ? other.Value : bound;
        }

        if (!problem.Closes(next.Gain, bound))
        {
            throw new BoundFaultException(strategy, bound, next.Gain);
        }

        bound = Math.Max(next.Gain, Math.Min(next.Bound, RoundDown(bound, next.Gain)));
        if (bound != next.Bound || !ReferenceEquals(next, Knowledge))
        {
            Knowledge = next with { Bound = bound, Version = next.Version + 1 };
        }

        return null;

        // Prices that nobody has checked are still a place to start from.
        static bool IsBetter(double? bound, double? known) => known is null || bound < known;
    }

    /// <summary>
    /// Rounds a bound down to the gain step, and to the gain itself where only rounding errors part them.
    /// </summary>
    public double RoundDown(double bound, double gain)
    {
        var rounded = problem.Step.RoundDown(bound);
        var nothing = Math.Max(problem.Step.Size / 2, new Goal(problem, gain).Noise);
        return rounded - gain <= nothing || !Tolerance.Exceeds(rounded, gain) ? gain : rounded;
    }

    private ProofNode OfInstruments(double[] prices) => SharedPrices.ToLeaf(problem, prices, problem.InstrumentCount);

    private ProofNode OfGroups(double[] prices) => SharedPrices.ToLeaf(problem, prices, problem.Setups.GroupCount);

    private double? Check(ProofNode leaf, Offer offer)
    {
        var work = ProofChecker.Work(problem, leaf, 0);
        work = leaf is { Tours: null, States: null } ? Certificate.Work(problem, leaf.Prices!.Length) : work;
        return work <= Certificate.QuickWork ? ProofChecker.Bound(problem, leaf, []) : offer.PriceBound;
    }
}
