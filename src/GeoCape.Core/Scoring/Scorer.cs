using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Core.Scoring;

/// <summary>Flies a plan through the day as it turned out.</summary>
internal sealed class Scorer
{
    private readonly Problem actual;
    private readonly SolveResult plan;
    private readonly Placement[] schedule;
    private readonly HashSet<Placement> pins;
    private readonly Placement[] earners;
    private readonly double[] earned;

    /// <param name="day">The day as it turned out.</param>
    /// <param name="claims">The plan.</param>
    /// <param name="source">Names the plan in messages.</param>
    /// <exception cref="BadInputException">It is for other scenes, another clock or another instrument.</exception>
    public Scorer(Instance day, ResultClaims claims, string source)
    {
        Derivation.CheckPrevious(day, claims, source);
        (actual, plan) = (new Problem(day), claims.Result);
        (schedule, pins) = (Place(actual, plan), [.. actual.Fixed]);
        if (InstrumentFault() is { } fault)
        {
            throw Refusal.Of(source, $"not a plan for the instrument of {Quote(day.Name)}: {fault}");
        }

        earners = Earners(actual, schedule);
        earned = ScheduleRules.GainsByScene(actual, earners);
    }

    /// <summary>Those of the flown observations that earn the most on the true day, as a feasible schedule.</summary>
    /// <remarks>The ones that the day allows must keep its setups and budgets.</remarks>
    public static Placement[] Earners(Problem actual, IEnumerable<Placement> flown)
    {
        var ofScene = flown.ToLookup(seen => seen.Scene);
        return ScheduleRules.WithoutIsolated(
            actual, actual.Scenes.SelectMany((_, scene) => FlownChain.Best(actual, scene, ofScene[scene])));
    }

    /// <summary>What each scene was to earn, if the plan fits this instance and gains there what it states.</summary>
    public Dictionary<string, double>? PlannedOn(Instance forecast)
    {
        var problem = new Problem(forecast);
        if (ResultChecker.Place(problem, plan.Observations, out var placed) is not null)
        {
            return null;
        }

        var gains = ScheduleRules.GainsByScene(problem, placed);
        return Tolerance.AreEqual(ScheduleRules.Gain(problem, placed), plan.Gain)
            ? problem.Scenes.Zip(gains).ToDictionary(pair => pair.First.Id, pair => pair.Second)
            : null;
    }

    /// <summary>The same where the plan counted on a clear sky, as one made without graded quality does.</summary>
    public Dictionary<string, double>? PlannedUnderClearSky() => PlannedOn(actual.Instance with
    {
        Scenes = [.. actual.Instance.Scenes.Select(scene => scene with { Quality = [] })],
        Fixed = plan.Observations,
    });

    /// <param name="best">A solver's result for the day as it turned out.</param>
    /// <param name="planned">What each scene was to earn, where that is known.</param>
    public Score Against(SolveResult best, Dictionary<string, double>? planned)
    {
        // A search that was cut short may have found less than the plan earned.
        var hindsight = best.Gain < earned.Sum() ? earned : ScheduleRules.GainsByScene(actual, Place(actual, best));
        var daylight = new Daylight(actual.Instance);
        LostObservation[] lost =
        [
            .. from seen in schedule
               where !IsAllowed(seen) || actual.Scenes[seen.Scene].QualityOf(seen) == 0
               select new LostObservation(seen, CauseOf(seen, daylight)),
        ];
        var (made, gone) = (schedule.ToLookup(seen => seen.Scene), lost.ToLookup(one => one.At.Scene));
        var scenes = actual.Scenes.Select((scene, index) => new SceneScore(
            scene.Id, planned?.GetValueOrDefault(scene.Id), earned[index], hindsight[index], made[index].Count(),
            gone[index].Count()));
        var bound = Math.Max(best.Bound, hindsight.Sum());
        return new Score(actual, plan.Gain, [.. scenes], lost, bound, actual.Closes(bound, hindsight.Sum()))
        {
            Missing = ScheduleRules.Missing(actual, earners),
        };
    }

    private static Placement[] Place(Problem problem, SolveResult result) =>
        [.. result.Observations.Select(seen => problem.ToPlacement(seen)!.Value).OrderBy(seen => seen.Slot)];

    private bool IsAllowed(Placement seen) =>
        actual.Scenes[seen.Scene].Fits(seen.Slot, seen.Mode) || pins.Contains(seen);

    /// <summary>Weather takes observations away, but cannot make two of them collide.</summary>
    private string? InstrumentFault()
    {
        var occupancy = new Occupancy(actual, []);
        foreach (var seen in schedule.Where(IsAllowed))
        {
            if (occupancy.InTheWayOf(seen).ToList() is [var earlier, ..])
            {
                return $"{Name(seen)} comes too soon after {Name(earlier)}";
            }

            occupancy.Add(seen);
        }

        return actual.Fixed.Except(schedule).Select(pin => $"the fixed observation {Name(pin)} is missing")
            .FirstOrDefault() ?? ScheduleRules.BudgetFault(actual, [.. schedule.Where(IsAllowed)]);

        string Name(Placement seen) => $"{Quote(actual.Scenes[seen.Scene].Id)} at slot {seen.Slot}";
    }

    private LossCause CauseOf(Placement seen, Daylight daylight)
    {
        var (day, slots) = (actual.Instance, new SlotRange(seen.Slot, actual.End(seen) - 1));
        var scene = day.Scenes[seen.Scene];
        var blocks = day.Blocked.Concat(day.Instruments.ElementAtOrDefault(actual.InstrumentOf(seen))?.Blocked ?? []);
        var reason = scene.Closed.FirstOrDefault(closed => Meets(closed.First, closed.Last)).Reason;
        return IsAllowed(seen) ? LossCause.Cloud
            : seen.Slot < day.Earliest || blocks.Any(block => Meets(block.First, block.Last)) ? LossCause.Blocked
            : reason switch
            {
                ClosedStretch.Night => LossCause.Night,
                ClosedStretch.Cloud => LossCause.Cloud,
                null => daylight.IsDark(scene, seen.Slot) ? LossCause.Night : LossCause.Cloud,
                _ => LossCause.Closed,
            };

        bool Meets(int first, int last) => first <= slots.Last && slots.First <= last;
    }
}
