using GeoCape.Core.Checking;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>Holds each scene's gain against what it could earn alone, and finds what took the difference.</summary>
internal sealed class Explainer(CheckedPlan plan)
{
    private readonly Problem problem = plan.Problem;
    private readonly Occupancy occupancy = new(plan.Problem, plan.Schedule);
    private readonly ILookup<int, Placement> ofScene = plan.Schedule.ToLookup(placement => placement.Scene);
    private readonly HashSet<Placement> pins = [.. plan.Problem.Fixed];

    public List<SceneAccount> Accounts() => [.. Enumerable.Range(0, problem.Scenes.Length).Select(Account)];

    public SceneAccount Account(int index)
    {
        var scene = problem.Scenes[index];
        var gain = ScheduleRules.Gain(problem, ofScene[index]);
        var alone = Certificate.Bound(problem.Alone(index), []);
        var isShort = gain < alone * (1 - 1e-9);
        var lost = isShort ? LostSlots(index) : [];
        var limit = isShort ? (lost.Count > 0 ? Limit.Rivals : Limit.Overlooked)
            : alone > 0 ? Limit.None
            : scene.Open.Length == 0 ? Limit.Unobservable
            : scene.Gain.LargestValue == 0 ? Limit.Worthless
            : Limit.WindowsTooShort;
        return new SceneAccount(index, [.. ofScene[index]], gain, alone, limit, lost);
    }

    private List<LostSlot> LostSlots(int index)
    {
        // Of the many best plans for the scene alone, blame the one that is nearest to what it has.
        var nudge = 1e-9 * problem.Scenes[index].Gain.LargestValue;
        var wishes = SoloPlan.Best(problem, index, wanted => occupancy[wanted.Slot] switch
        {
            null => nudge,
            { } held => held == wanted ? 0 : 3 * nudge,
        });
        return
        [
            .. from wanted in wishes
               from rival in occupancy.InTheWayOf(wanted)
               where rival.Scene != index
               let isBySetup = rival.Slot >= problem.End(wanted) || wanted.Slot >= problem.End(rival)
               let hasPrice = plan.Prices is not null && !pins.Contains(rival)
               select new LostSlot(wanted, rival, isBySetup, hasPrice ? plan.PriceOf(wanted) : null),
        ];
    }
}
