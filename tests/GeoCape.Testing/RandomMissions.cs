using GeoCape.Core.Model;

namespace GeoCape.Testing;

/// <summary>Small seeded missions, on top of the <see cref="RandomInstances"/>.</summary>
internal static class RandomMissions
{
    private static readonly string[] Resources = ["data", "power"];
    private static readonly double[] Penalties = [0, 0.1, 0.5, 1, 3, 100];
    private static readonly double[] Qualities = [0, 0, 0.07, 0.4, 0.5, 0.8, 1];
    private static readonly double[] Costs = [0, 0.03, 0.2, 0.5, 2];

    /// <summary>Any 15 consecutive seeds give every mixture of instruments, budgets, requests and changes.</summary>
    public static Instance Of(int seed, int mostScenes = 3, int slots = 9)
    {
        var (random, mixture) = (new Random(seed + 300_000_007), 1 + (seed % 15));
        var day = random.Next(3) switch
        {
            0 => RandomInstances.Plain(seed, mostScenes, slots, 3),
            1 => RandomInstances.Extended(seed, mostScenes, slots, 3),
            _ => RandomInstances.Valued(seed, mostScenes, slots, 3),
        };
        day = day with { Name = $"mission-{seed}", Fixed = [], Earliest = Math.Min(day.Earliest, slots / 2) };
        day = (mixture & 1) != 0 ? WithInstruments(day, random, slots) : day;
        day = (mixture & 2) != 0 ? WithBudgets(day, random, slots) : day;
        day = (mixture & 4) != 0 ? WithRequests(day, random, slots) : day;
        day = (mixture & 8) != 0 ? WithChanges(day, random, slots) : day;
        return RandomInstances.WithPins(day, random, slots, random.Next(-3, 4));
    }

    private static Instance WithInstruments(Instance day, Random random, int slots)
    {
        string[] ids = random.Next(6) == 0 ? ["east", "west", "spare"] : ["east", "west"];
        var groups = day.Scenes.Select(scene => scene.Group ?? scene.Id).Distinct().ToList();
        return day with
        {
            Instruments = [.. ids.Select(id => new Imager(id) { Blocked = random.Next(3) == 0 ? [Gap()] : [] })],
            Scenes = [.. day.Scenes.Select(scene => random.Next(3) == 0
                ? scene with { Instrument = Any() }
                : scene with { Instrument = Any(), Duration = 1, Modes = [.. Modes()] })],
            Setups =
            [
                .. day.Setups,
                .. from first in random.Next(2) == 0 ? groups : []
                   from second in groups
                   where random.Next(2) == 0
                   select new Setup(first, second, random.Next(5)) { Instrument = ids[random.Next(ids.Length)] },
            ],
        };

        string Any() => random.Next(4) == 0 ? null : ids[random.Next(ids.Length)];

        SlotRange Gap() => random.Next(slots) is var first ? new(first, first + random.Next(2)) : default;

        IEnumerable<Mode> Modes() => Enumerable.Range(0, random.Next(4) == 0 ? 3 : 2).Select(index =>
            new Mode($"m{index}", random.Next(3) == 0 ? random.Next(2, 4) : 1, random.Next(2) == 0 ? 1 : 0.7)
            {
                Instrument = index < 2 && random.Next(4) > 0 ? ids[index] : Any(),
                Windows = random.Next(3) == 0 ? [Stretch(random, slots), Gap()] : null,
            });
    }

    private static Instance WithBudgets(Instance day, Random random, int slots)
    {
        return day with
        {
            Scenes = [.. day.Scenes.Select((scene, index) => scene with
            {
                Uses = Uses(index == 0 ? Resources.Length : random.Next(3)),
                Modes = [.. scene.Modes.Select(mode => mode with { Uses = random.Next(2) == 0 ? Uses(1) : null })],
            })],
            Budgets = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => (Stretch(random, slots), random.Next(2))
                is (var part, 0)
                    ? new Budget(Resources[random.Next(2)], random.Next(5)) { First = part.First, Last = part.Last }
                    : new Budget(Resources[random.Next(2)], random.Next(10)))],
        };

        Dictionary<string, long> Uses(int count) =>
            Resources.Take(count).ToDictionary(resource => resource, _ => random.NextInt64(4));
    }

    private static Instance WithRequests(Instance day, Random random, int slots) => day with
    {
        Requests =
        [
            .. from index in Enumerable.Range(0, random.Next(1, 4))
               let part = random.Next(3) == 0 ? (SlotRange?)null : Stretch(random, slots)
               let scene = day.Scenes[random.Next(day.Scenes.Count)].Id
               select new Request($"r{index}", scene, random.Next(4), Penalties[random.Next(Penalties.Length)])
               {
                   First = part?.First ?? 0,
                   Last = part?.Last,
                   MinQuality = Qualities[random.Next(Qualities.Length)],
                   IsRequired = random.Next(4) == 0,
               },
        ],
    };

    private static Instance WithChanges(Instance day, Random random, int slots)
    {
        var earlier =
            from _ in Enumerable.Range(0, random.Next(6))
            let scene = day.Scenes[random.Next(day.Scenes.Count)]
            let mode = scene.Modes.Count > 0 ? scene.Modes[random.Next(scene.Modes.Count)].Id : null
            select new Observation(scene.Id, random.Next(slots + 2), mode);
        return day with { Changes = new Changes(Costs[random.Next(Costs.Length)], [.. earlier.Distinct()]) };
    }

    private static SlotRange Stretch(Random random, int slots)
    {
        var first = random.Next(slots);
        return new SlotRange(first, first + random.Next(slots));
    }
}
