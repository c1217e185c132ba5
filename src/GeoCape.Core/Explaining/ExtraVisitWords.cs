using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Rules;
using static GeoCape.Core.TerminalText;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Explaining;

/// <summary>What one more visit would cost, as lines for a terminal.</summary>
internal static class ExtraVisitWords
{
    public static IEnumerable<string> Lines(CheckedPlan plan, SceneAccount account)
    {
        var (problem, scene) = (plan.Problem, plan.Problem.Scenes[account.Scene]);
        if (ExtraVisit.Find(plan, account) is not { } extra)
        {
            var visits = account.Observations.Length + 1;
            yield return "One more visit is not possible: "
                + (visits > scene.MaxVisits && visits <= account.MostVisits ? $"its maxVisits is {scene.MaxVisits}."
                    : new ChainChoice(Candidates.Alone(problem, account.Scene)).BestWith(visits) is null
                        ? $"{Reasons.Windows(account)} hold no more."
                    : "other scenes' fixed observations are in the way.");
            yield break;
        }

        if (extra.Fault is { } fault)
        {
            yield return $"No way to one more visit was found. In the one that was tried, {Safe(fault)}.";
            yield break;
        }

        var noise = Tolerance.At(account.Alone + Math.Abs(plan.Gain) + Math.Abs(extra.MoreLoss), problem.Unit);
        yield return extra switch
        {
            _ when extra.Cost < -noise => $"One more visit would gain {Figure(-extra.Cost)}: this plan is not optimal.",
            _ when extra.Cost <= noise => "One more visit would cost the plan nothing.",
            _ when extra.Cost - extra.LeastCost <= 1e-4 * extra.Cost =>
                $"One more visit would cost the plan {Figure(extra.Cost)}.",
            _ when extra.LeastCost > 1e-3 * extra.Cost =>
                $"One more visit would cost the plan between {Figure(extra.LeastCost)} and {Figure(extra.Cost)}.",
            _ => $"One more visit would cost the plan at most {Figure(extra.Cost)}.",
        };
        var changes = extra.Chain.Except(account.Observations).Select(seen => (Sign: '+', Seen: seen))
            .Concat(account.Observations.Except(extra.Chain).Concat(extra.Displaced).Select(seen => ('-', seen)));
        foreach (var (sign, seen) in changes.OrderBy(change => change.Item2.Slot))
        {
            yield return $"  {sign} {Describe(problem, seen)}";
        }

        var own = Math.Abs(extra.OwnChange) <= noise ? 0 : extra.OwnChange;
        yield return $"  That way it {(own < 0 ? "loses" : "gains")} {Figure(Math.Abs(own))}"
            + (extra.Displaced.Length > 0 ? $", and the others lose {Figure(extra.OthersLoss)}." : ".");
        if (Math.Abs(extra.MoreLoss) > noise)
        {
            yield return $"  Penalties and the cost of changes {(extra.MoreLoss > 0 ? "rise" : "fall")} "
                + $"by {Figure(Math.Abs(extra.MoreLoss))}.";
        }
    }

    private static string Figure(double gain) => Rounding.Brief(gain, 4);

    private static string Describe(Problem problem, Placement seen) =>
        $"{Slot(problem.Instance, seen.Slot)}  {Safe(problem.Scenes[seen.Scene].Id)}"
        + Explanation.InMode(problem, seen);
}
