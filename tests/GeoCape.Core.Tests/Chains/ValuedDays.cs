using GeoCape.Core.Checking;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Chains;

/// <summary>Tiny days with every field, and answers by brute force that rest only on the checker's rules.</summary>
internal static class ValuedDays
{
    private static readonly double[] Qualities = [0, 0.2, 0.5, 0.5, 0.9, 1];

    public static Instance Draw(int seed, int slots = 12, int mostScenes = 3)
    {
        var (day, random) = (RandomInstances.Extended(seed, mostScenes, slots), new Random(seed + 1_000_000));
        return day with
        {
            Scenes = [.. day.Scenes.Select(scene => scene with
            {
                Quality = Sky(random, slots),
                VisitValue = random.Next(3) * 0.15,
                Quota = random.Next(2) == 0 ? new(random.Next(5), random.Next(3)) : null,
                MaxVisits = random.Next(2) == 0 ? day.Fixed.Count(pin => pin.Scene == scene.Id) + random.Next(4) : null,
            })],
        };
    }

    public static List<QualityStretch> Sky(Random random, int slots)
    {
        var (stretches, longest) = (new List<QualityStretch>(), random.Next(1, 6));
        for (var first = random.Next(3); first < slots; first = stretches[^1].Last + random.Next(1, 3))
        {
            stretches.Add(new(first, first + random.Next(longest), Qualities[random.Next(Qualities.Length)]));
        }

        return stretches;
    }

    /// <summary>Every feasible schedule of the fixed observations and some of these.</summary>
    public static List<Placement[]> Subsets(Problem problem, IEnumerable<Placement> choices)
    {
        List<Placement[]> feasible = [problem.Fixed];
        foreach (var next in choices.Except(problem.Fixed))
        {
            feasible.AddRange([.. feasible.Select(some => (Placement[])[.. some, next])
                .Where(more => ScheduleRules.FindFault(problem, more) is null)]);
        }

        return feasible;
    }

    public static IEnumerable<Placement> Starts(Problem problem) =>
        from slot in Enumerable.Range(0, problem.Slots)
        from scene in problem.Scenes.Index()
        from mode in Enumerable.Range(0, scene.Item.Modes.Length)
        select new Placement(scene.Index, slot, mode);

    public static SolveResult Result(Problem problem, IEnumerable<Placement> schedule) => new()
    {
        StopReason = StopReason.Stopped,
        Gain = ScheduleRules.Gain(problem, schedule),
        Bound = 1e15,
        Seconds = 0,
        Observations = [.. schedule.OrderBy(seen => seen.Slot).Select(problem.ToObservation)],
    };

    public static CheckedPlan Plan(Instance day, Observation[] schedule, double[] prices = null)
    {
        var problem = new Problem(day);
        var result = Result(problem, schedule.Select(seen => problem.ToPlacement(seen).Value)) with { Prices = prices };
        return CheckedPlan.Of(day, new ResultClaims(result), "result");
    }
}
