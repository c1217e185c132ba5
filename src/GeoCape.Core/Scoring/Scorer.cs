using GeoCape.Core.Chains;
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

        var ofScene = schedule.ToLookup(seen => seen.Scene);
        earned = [.. actual.Scenes.Select((scene, index) =>
            Earning.Total(scene, new ChainChoice(Candidates.Among(actual, index, ofScene[index])).Best()))];
    }

    /// <summary>What each scene was to earn, if the plan fits this instance and gains there what it states.</summary>
    public Dictionary<string, double>? PlannedOn(Instance forecast)
    {
        var problem = new Problem(forecast);
        if (ResultChecker.Place(problem, plan.Observations, out var placed) is not null)
        {
            return null;
        }

        var gains = GainsOf(problem, placed);
        return Tolerance.AreEqual(gains.Sum(), plan.Gain)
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
        var hindsight = best.Gain < earned.Sum() ? earned : GainsOf(actual, Place(actual, best));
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
        best = best with { Gain = hindsight.Sum(), Bound = Math.Max(best.Bound, hindsight.Sum()) };
        return new Score(actual, plan.Gain, [.. scenes], lost, best.Bound, best.IsOptimal);
    }

    private static Placement[] Place(Problem problem, SolveResult result) =>
        [.. result.Observations.Select(seen => problem.ToPlacement(seen)!.Value).OrderBy(seen => seen.Slot)];

    private static double[] GainsOf(Problem problem, Placement[] schedule)
    {
        var ofScene = schedule.ToLookup(seen => seen.Scene);
        return [.. problem.Scenes.Select((scene, index) => Earning.Total(scene, ofScene[index]))];
    }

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
            .FirstOrDefault();

        string Name(Placement seen) => $"{Quote(actual.Scenes[seen.Scene].Id)} at slot {seen.Slot}";
    }

    private LossCause CauseOf(Placement seen, Daylight daylight)
    {
        var (day, slots) = (actual.Instance, new SlotRange(seen.Slot, actual.End(seen) - 1));
        return IsAllowed(seen) ? LossCause.Cloud
            : seen.Slot < day.Earliest || day.Blocked.Any(block => block.First <= slots.Last && seen.Slot <= block.Last)
                ? LossCause.Blocked
            : daylight.IsDark(day.Scenes[seen.Scene], seen.Slot) ? LossCause.Night
            : LossCause.Cloud;
    }
}
