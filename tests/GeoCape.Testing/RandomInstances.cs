using GeoCape.Core.Model;

namespace GeoCape.Testing;

/// <summary>Small seeded instances, crowded enough to be hard and rich in edge cases.</summary>
internal static class RandomInstances
{
    private static readonly double[] Values = [0, 0.25, 0.6, 1, 1, 2, 3];

    /// <summary>
    /// Per-scene gains that fall, rise or are flat, windows from slot 0, and for every fourth seed no gain step.
    /// </summary>
    public static Instance Plain(int seed, int mostScenes = 4, int slots = 16, int mostSeparation = 4)
    {
        var random = new Random(seed);
        return new Instance
        {
            Name = $"random-{seed}",
            Gain = Gain(),
            Scenes = [.. Enumerable.Range(0, random.Next(2, mostScenes + 1)).Select(index => new Scene
            {
                Id = $"s{index}",
                Windows = [.. Enumerable.Range(0, random.Next(12) == 0 ? 0 : random.Next(1, 4)).Select(_ => Window())],
                Gain = random.Next(2) == 0 ? Gain() : null,
            })],
        };

        GainRule Gain()
        {
            var near = random.Next(1, mostSeparation + 1);
            return new GainRule(near, near + random.Next(0, mostSeparation + 1), Value(), Value());
        }

        double Value() => seed % 4 == 3 ? 2 * random.NextDouble() : Values[random.Next(Values.Length)];

        SlotRange Window()
        {
            var first = Math.Max(0, random.Next(-3, slots));
            return new SlotRange(first, Math.Min(slots - 1, first + random.Next(slots)));
        }
    }

    /// <summary>
    /// Adds, in any combination: durations (some above the minimum separation), modes, asymmetric setups that break the
    /// triangle inequality, blocked slots, an earliest slot, and fixed observations (for every tenth seed, only those).
    /// </summary>
    public static Instance Extended(int seed, int mostScenes = 4, int slots = 16, int mostSeparation = 4)
    {
        var random = new Random(~seed);
        var plain = Plain(seed, mostScenes, slots, mostSeparation);
        var hasGroups = random.Next(2) == 0;
        Scene[] scenes = [.. plain.Scenes.Select(scene => (random.Next(4) switch
        {
            0 => scene with { Duration = random.Next(2, 4) },
            1 => scene with
            {
                Modes = [new("quick", 1, 0.5), new("full", random.Next(1, 4), random.Next(2) == 0 ? 1 : 0.8)],
            },
            _ => scene,
        }) with { Group = hasGroups ? $"g{random.Next(3)}" : null })];
        var groups = scenes.Select(scene => scene.Group ?? scene.Id).Distinct().ToArray();
        var (least, blocked) = (random.Next(4) == 0 ? 1 : 0, random.Next(slots));
        var instance = plain with
        {
            Scenes = scenes,
            Setups = random.Next(2) == 0
                ? [.. groups.SelectMany(from =>
                    groups.Select(to => new Setup(from, to, random.Next(2) == 0 ? least : random.Next(1, 4))))]
                : [],
            Blocked = random.Next(3) == 0 ? [new(blocked, blocked + random.Next(3))] : [],
            Earliest = seed % 10 == 9 ? slots : random.Next(3) == 0 ? random.Next(slots / 2) : 0,
        };

        for (var tries = seed % 10 == 9 ? 12 : random.Next(-3, 6); tries > 0; tries--)
        {
            var scene = scenes[random.Next(scenes.Length)];
            var mode = scene.Modes.Count > 0 ? scene.Modes[random.Next(scene.Modes.Count)].Id : null;
            var pinned =
                instance with { Fixed = [.. instance.Fixed, new Observation(scene.Id, random.Next(slots), mode)] };
            instance = Exhaustive.GainOf(pinned, pinned.Fixed) is null ? instance : pinned;
        }

        return instance;
    }
}
