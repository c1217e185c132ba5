using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Rounds;

/// <summary>
/// Where a round has got to below its subproblem: closed and open parts that between them hold each schedule once.
/// Their bounds come from the checker, and not from the search that found their prices.
/// </summary>
internal sealed class Frontier(Round round, SearchSpace whole)
{
    /// <summary>What shortening an open part's prices may add to its bound, in the tracks' unit.</summary>
    private const double OpenLeeway = 1e-4;

    private readonly List<PricedPart> priced = [];
    private readonly List<Subproblem> open = [];
    private double gain;

    /// <summary>The gain that the parts so far were held against.</summary>
    public double Cutoff => gain = Math.Max(gain, round.Knowledge.Gain);

    public Goal Goal => new(round.Problem, Cutoff);

    /// <summary>Set once a part rests on a reduction or a native solver, so that its prices do not prove it.</summary>
    public bool RestsOnSolver { get; set; }

    public RoundOutcome Outcome => RoundOutcome.Completed with
    {
        Parts = [.. open],
        Cutoff = gain,
        Priced = RestsOnSolver ? null : [.. priced],
    };

    public void Offer(Placement[] schedule)
    {
        if (ScheduleRules.Gain(round.Problem, schedule) is var found && Tolerance.Exceeds(found, Cutoff)
            && ScheduleRules.FindFault(round.Problem, schedule) is null)
        {
            gain = found;
            round.Offer(new Offer { Schedule = schedule });
        }
    }

    /// <summary>The part as a leaf, if these prices by cell close it.</summary>
    public PricedPart? Closing(Decision[] decisions, double[] prices, double estimate) =>
        Goal.RulesOut(estimate) && Check(decisions, prices, Goal.Target - estimate) is var part
            && Goal.RulesOut(part.Bound)
            ? part
            : null;

    public void Close(PricedPart leaf) => priced.Add(leaf);

    /// <summary>Hands a part back, which the owner closes if its bound allows.</summary>
    public void Leave(Decision[] decisions, double[] prices, double estimate)
    {
        priced.Add(Check(decisions, prices, Math.Min(OpenLeeway * whole.Scale, Math.Abs(estimate - Goal.Target))));
        open.Add(new Subproblem(decisions, priced[^1].Bound));
    }

    /// <summary>The same for a part whose bound, safe against rounding, rests on a reduction.</summary>
    public void LeaveReduced(Subproblem part) => open.Add(part);

    /// <summary>
    /// Prices go into the result, so they are cut to as few decimals as the room in the bound allows.
    /// </summary>
    private PricedPart Check(Decision[] decisions, double[] prices, double room)
    {
        var rows = SharedPrices.ToRows(whole, prices);
        var decimals = Math.Ceiling(-Math.Log10(room / Math.Max(1, whole.Timeline.Slots) / 2));
        foreach (var row in decimals <= 22 ? rows : [])
        {
            var power = Math.Pow(10, Math.Max(0, decimals));
            for (var slot = 0; slot < row.Length; slot++)
            {
                row[slot] = Math.Round(row[slot] * power) / power;
            }
        }

        return new PricedPart(
            decisions, rows, Certificate.UnroundedBound(round.Problem, rows, decisions, null, Interruption.Token));
    }
}
