using GeoCape.Core.Rules;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Decomposition;

/// <summary>What kind of day an instance is, from counts alone. Strategies say by these what they suit.</summary>
internal readonly record struct Traits
{
    public bool HasSetups { get; init; }

    /// <summary>Whether an instrument has several setup groups.</summary>
    public bool HasRoutes { get; init; }

    /// <summary>
    /// Whether its routes are so slow to plan that prices by group would never converge, while an order can take it.
    /// </summary>
    public bool IsOrderOnly { get; init; }

    /// <summary>Whether setups or long observations make it a matter of packing, which prices see poorly.</summary>
    public bool IsPacking { get; init; }

    /// <summary>Whether it has no routes, and so many starts that the volume algorithm jams.</summary>
    public bool IsLarge { get; init; }

    /// <summary>Whether Newton's method can take its slots and its pairs.</summary>
    public bool FitsNewton { get; init; }

    /// <summary>Whether a sweep is likely to get through it.</summary>
    public bool HasFewScenes { get; init; }

    public static Traits Of(Problem problem, Parameters parameters)
    {
        var (scenes, hasSetups) = (problem.Scenes, problem.Setups.Longest > 0);
        var hasRoutes = problem.Setups.GroupCount > problem.InstrumentCount;
        var routeSteps = Math.Pow(problem.Setups.GroupCount, 2) * problem.Slots / problem.InstrumentCount;
        var pairs = scenes.Sum(scene =>
            (double)scene.OpenSlots * (Math.Min(scene.Gain.MaxSeparation, problem.Slots) - scene.Gain.MinSeparation));
        return new Traits
        {
            HasSetups = hasSetups,
            HasRoutes = hasRoutes,
            IsOrderOnly = hasRoutes && FitsOrder(problem) && routeSteps > parameters.RouteSteps,
            IsPacking = hasSetups || IsOftenLong(scenes),
            IsLarge = !hasRoutes && scenes.Sum(scene => (long)scene.OpenSlots) > parameters.LargeStarts,
            FitsNewton =
                problem.Slots * problem.InstrumentCount <= parameters.NewtonRows && pairs <= parameters.NewtonArcs,
            HasFewScenes = !problem.IsMission && scenes.Count(scene => scene.OpenSlots > 0) <= parameters.SweepScenes
                && scenes.Sum(scene => (long)scene.OpenSlots * scene.Modes.Length)
                    <= (hasSetups ? parameters.SweepStarts : parameters.SweepStartsWithoutSetups),
        };
    }

    /// <summary>An order keeps tables by scene, mode and slot, and by pair of groups.</summary>
    public static bool FitsOrder(Problem problem) => problem.Scenes.Sum(scene => (long)scene.Modes.Length)
        * Math.Max(problem.Slots, problem.Setups.GroupCount) <= 8_000_000;

    /// <summary>One long calibration among a day of short observations changes nothing.</summary>
    private static bool IsOftenLong(SceneRules[] scenes) =>
        20 * scenes.Where(scene => scene.Modes.Any(mode => mode.Duration > 1)).Sum(Visits) > scenes.Sum(Visits);

    private static long Visits(SceneRules scene) => Math.Min(scene.Capacity, scene.MaxVisits);
}
