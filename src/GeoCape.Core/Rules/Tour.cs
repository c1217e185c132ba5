namespace GeoCape.Core.Rules;

/// <summary>Consecutive slots in which a tour keeps a memory. It forgets everything at their end.</summary>
/// <param name="Slots">How many.</param>
/// <param name="Remembers">By scene: the other scenes that the tour goes on remembering when it turns to it.</param>
internal sealed record Stretch(int Slots, int[][] Remembers)
{
    /// <summary>
    /// Whether no scene that is remembered can be observed twice in it. If not, waiting ends the memory.
    /// </summary>
    public bool IsShort(Problem problem) => Array.TrueForAll(
        Remembers, others => Array.TrueForAll(others, other => problem.Scenes[other].Gain.MinSeparation >= Slots));

    /// <summary>By scene: those that remember it.</summary>
    public int[][] Keepers()
    {
        var keepers = Remembers.Index().SelectMany(scene => scene.Item, (scene, other) => (scene.Index, other))
            .ToLookup(pair => pair.other, pair => pair.Index);
        return [.. Enumerable.Range(0, Remembers.Length).Select(scene => keepers[scene].ToArray())];
    }

    /// <summary>
    /// Whether some scenes, observed once each without waiting, leave none of them due again. A schedule then cannot
    /// return to one of them without a wait or a scene from outside.
    /// </summary>
    public static bool IsSoonDone(Problem problem, IReadOnlyList<int> scenes, Func<int, int, bool> remembers) =>
        scenes.Sum(one => (long)problem.Scenes[one].Modes.Max(mode => mode.Duration)
            + scenes.Max(next => remembers(next, one) ? problem.SetupBetween(one, next) : 0))
        < scenes.Min(one => problem.Scenes[one].Gain.MinSeparation);
}

/// <summary>
/// The instrument as a seller of single observations. It keeps the setups between neighbours, and never returns to a
/// scene that it still remembers. Every schedule is such a tour, so none pays more than the best tour earns.
/// </summary>
/// <param name="Stretches">From slot 0 on. After the last, nothing is remembered.</param>
/// <param name="Prices">A row by start for each mode of each scene. They may be negative; at 0 it is not sold.</param>
internal sealed record Tour(Stretch[] Stretches, double[][] Prices)
{
    public const int MostTours = 8;
    public const int MostRemembered = 15;

    /// <summary>About how many steps <see cref="BestTour"/> takes at most. The tour must be valid.</summary>
    public double Work(Problem problem)
    {
        var (scenes, first) = (problem.Scenes.Length, 0L);
        var work = 2.0 * scenes * (problem.Slots + Prices.Sum(row => (double)row.Count(price => price != 0)));
        foreach (var stretch in Stretches)
        {
            var (keepers, slots) = (stretch.Keepers(), Math.Clamp(problem.Slots - first, 0, stretch.Slots));
            work += stretch.Remembers.Index().Sum(scene => Math.ScaleB(slots, scene.Item.Length)
                * (1.0 + keepers[scene.Index].Length) * problem.Scenes[scene.Index].Modes.Length);
            first += stretch.Slots;
        }

        return work;
    }

    /// <exception cref="BadInputException">
    /// It does not fit the instance, or its memory could rule out a schedule.
    /// </exception>
    public void Validate(Problem problem)
    {
        if (Prices.Length != problem.Scenes.Sum(scene => scene.Modes.Length)
            || !Array.TrueForAll(Prices, row => Array.TrueForAll(row, double.IsFinite)))
        {
            throw new BadInputException("a tour needs one row of finite prices for each mode of each scene");
        }

        foreach (var (number, stretch) in Stretches.Index())
        {
            var lists = stretch.Remembers;
            if (stretch.Slots < 1 || lists.Length != problem.Scenes.Length || !lists.Index().All(IsList))
            {
                throw new BadInputException(
                    $"stretch {number + 1} of a tour needs a slot or more, "
                    + $"and for each scene up to {MostRemembered} others");
            }

            if (!stretch.IsShort(problem) && stretch.Keepers().Index().Any(kept => kept.Item.Length > 0
                && !Stretch.IsSoonDone(problem, [kept.Index, .. kept.Item], Lists)))
            {
                throw new BadInputException(
                    $"stretch {number + 1} of a tour can remember a scene until it is due again");
            }

            bool Lists(int scene, int other) => lists[scene].Contains(other);
        }

        bool IsList((int Scene, int[] Others) list) => list.Others.Length <= MostRemembered && list.Others.Length
            == list.Others.Distinct().Count(other => other != list.Scene && (uint)other < problem.Scenes.Length);
    }
}
