using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>Holds each scene's gain against what it could earn alone, and finds what took the difference.</summary>
internal sealed class Explainer(CheckedPlan plan)
{
    private const int SlotsWorthThreads = 500_000;

    private readonly Problem problem = plan.Problem;
    private readonly Occupancy occupancy = new(plan.Problem, plan.Schedule);
    private readonly ILookup<int, Placement> ofScene = plan.Schedule.ToLookup(placement => placement.Scene);
    private readonly long[] used = ScheduleRules.Used(plan.Problem, plan.Schedule);

    public TimePrices Prices { get; } = new(plan);

    public List<SceneAccount> Accounts()
    {
        var indices = Enumerable.Range(0, problem.Scenes.Length);
        var isLarge = problem.Scenes.Sum(scene => (long)scene.OpenSlots) > SlotsWorthThreads;
        return [.. isLarge ? indices.AsParallel().AsOrdered().Select(Account) : indices.Select(Account)];
    }

    public SceneAccount Account(int index)
    {
        var (scene, candidates) = (problem.Scenes[index], Candidates.Alone(problem, index));
        var wishes = Wishes(candidates);
        var (gain, alone) = (Earning.Total(scene, ofScene[index]), Earning.Total(scene, wishes));
        var isShort = !Tolerance.Closes(alone, gain, problem.Unit);
        var lost = isShort ? LostSlots(wishes) : [];
        Placement[] own = [.. ofScene[index]];
        var restraints = isShort ? Restraints.Of(plan, used, index, own, wishes) : Restraints.None;
        var limit = !isShort ? (alone > 0 ? Limit.None : WhyNothing(candidates))
            : lost.Count > 0 ? Limit.Rivals
            : restraints.Budgets.Length > 0 ? Limit.Budget
            : restraints.Cost > 0 && problem.Closes(alone - gain, restraints.Cost) ? Limit.Losses
            : problem.Scenes[index].IsShared && BreaksOwnSetups(wishes) ? Limit.OwnSetups
            : Limit.Overlooked;
        return new SceneAccount(index, own, gain, isShort ? alone : gain, limit, lost)
        {
            Quota = problem.Instance.Scenes[index].Quota?.Visits ?? 0,
            Present = Present.Of(plan.Instance),
            Outages = Outages.Of(problem, index),
            Restraints = restraints,
            MostVisits = candidates.MostVisits,
            BestPair = Earning.Of(scene, wishes).Concat(Earning.Of(scene, ofScene[index]))
                .Select(earning => earning.Pair).DefaultIfEmpty().Max(),
        };
    }

    private Limit WhyNothing(Candidates candidates) => candidates.Scene switch
    {
        _ when problem.RequestsOf[candidates.Index]
            .Any(request => ofScene[candidates.Index].Any(problem.Requests[request].IsServedBy)) => Limit.Requested,
        _ when problem.Instance.Scenes[candidates.Index].Windows.Count == 0 => Limit.NoWindow,
        { Open.Length: 0 } => Limit.Closed,
        { LargestValue: 0 } => Limit.Worthless,
        { MaxVisits: var most } scene when most <= Math.Max(1, scene.Fixed.Length) && most < candidates.MostVisits =>
            Limit.MaxVisits,
        _ when candidates.All.Length == 0 => Limit.NoObservationFits,
        _ when candidates.All.Any(one => one.Quality == 0) => Limit.NoQuality,
        _ => Limit.NoPairFits,
    };

    /// <summary>Of the many best plans for a scene alone, the one that is nearest to what it has.</summary>
    private Placement[] Wishes(Candidates candidates)
    {
        // The nudges must be tiny beside the gain, which may be far below the scene's values.
        var (scene, ceiling) = (candidates.Scene, candidates.MostVisits * candidates.Scene.LargestValue);
        var wishes = Nudged(ceiling);
        return Earning.Total(scene, wishes) >= ceiling / 100
            ? wishes
            : Nudged(Earning.Total(scene, new ChainChoice(candidates).Best()));

        Placement[] Nudged(double scale) => new ChainChoice(candidates, wanted => Tolerance.Rounding * scale
            * (occupancy[wanted.Slot, problem.InstrumentOf(wanted)] is not { } held ? 1 : held == wanted ? 0 : 3))
            .Best();
    }

    /// <summary>A chain keeps only the setups between neighbours, which may be on different instruments.</summary>
    private bool BreaksOwnSetups(Placement[] chain) => chain.GroupBy(problem.InstrumentOf).Any(own =>
        own.Zip(own.Skip(1), (last, next) => next.Slot - problem.End(last) - problem.SetupAfter(last, next))
            .Any(room => room < 0));

    private List<LostSlot> LostSlots(Placement[] wishes) =>
    [
        .. from wanted in wishes
           from rival in occupancy.InTheWayOf(wanted)
           where rival.Scene != wanted.Scene
           let isBySetup = rival.Slot >= problem.End(wanted) || wanted.Slot >= problem.End(rival)
           select new LostSlot(wanted, rival, isBySetup, Prices.Between(wanted, rival)),
    ];
}
