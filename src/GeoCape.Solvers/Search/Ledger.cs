using GeoCape.Core;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Search;

/// <summary>
/// Owns the incumbent, the bound and the prices. It rechecks what it is offered and never moves back.
/// </summary>
internal sealed class Ledger
{
    private readonly Problem problem;
    private double priceBound = double.PositiveInfinity;

    public Ledger(Problem problem, Knowledge? restored)
    {
        this.problem = problem;
        var gain = ScheduleRules.Gain(problem, problem.Fixed);
        Knowledge = restored ?? new Knowledge
        {
            Version = 0,
            Schedule = problem.Fixed,
            Gain = gain,
            Bound = Settle(problem.Worth.Bound, gain),
        };
        if (Knowledge.Prices is { } prices)
        {
            priceBound = Certificate.UnroundedBound(problem, [prices], []);
        }
    }

    public Knowledge Knowledge { get; private set; }

    /// <summary>Whether a bound leaves no room for a schedule better than the incumbent.</summary>
    public bool IsBeaten(double bound) => Settle(bound, Knowledge.Gain) <= Knowledge.Gain;

    /// <summary>Keeps whatever is better in an offer.</summary>
    /// <returns>Why the offer was rejected; null when it was sound.</returns>
    /// <exception cref="BoundFaultException">The offer and what is known contradict each other.</exception>
    public string? Take(string strategy, Offer offer)
    {
        var (next, nextPriceBound) = (Knowledge, priceBound);
        if (offer.Schedule is { } schedule)
        {
            if (ScheduleRules.FindFault(problem, schedule) is { } fault)
            {
                return fault;
            }

            var gain = ScheduleRules.Gain(problem, schedule);
            if (gain > next.Gain + (1e-12 * (1 + next.Gain)))
            {
                next = next with { Schedule = ScheduleRules.WithoutIsolated(problem, schedule), Gain = gain };
            }
        }

        var bound = offer.Bound is { } claimed && claimed < next.Bound ? claimed : next.Bound;
        if (offer.Prices is { } prices)
        {
            try
            {
                nextPriceBound = Math.Min(priceBound, Certificate.UnroundedBound(problem, [prices], []));
            }
            catch (BadInputException fault)
            {
                return fault.Message;
            }

            next = nextPriceBound < priceBound ? next with { Prices = prices } : next;
            bound = Math.Min(bound, nextPriceBound);
        }

        next = offer.GroupPrices is { } groupPrices ? next with { GroupPrices = groupPrices } : next;
        if (!Tolerance.Closes(next.Gain, bound))
        {
            throw new BoundFaultException(strategy, bound, next.Gain);
        }

        bound = Math.Max(next.Gain, Math.Min(next.Bound, Settle(bound, next.Gain)));
        if (bound != next.Bound || !ReferenceEquals(next, Knowledge))
        {
            (Knowledge, priceBound) = (next with { Bound = bound, Version = next.Version + 1 }, nextPriceBound);
        }

        return null;
    }

    /// <summary>
    /// Rounds a bound down to the gain step, and to the gain itself where only rounding errors part them.
    /// </summary>
    private double Settle(double bound, double gain)
    {
        var rounded = problem.Step.RoundDown(bound);
        return rounded - gain <= Math.Max(problem.Step.Size / 2, 1e-12 * gain) ? gain : rounded;
    }
}
