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

        return WithPins(instance, random, slots, seed % 10 == 9 ? 12 : random.Next(-3, 6));
    }

    /// <summary>
    /// A plain or an extended one with, in any combination: quality, visit values, quotas and maxVisits.
    /// </summary>
    public static Instance Valued(int seed, int mostScenes = 4, int slots = 12, int mostSeparation = 4)
    {
        var random = new Random(seed + 1_000_000_007);
        var instance = seed % 3 == 0
            ? Plain(seed, mostScenes, slots, mostSeparation)
            : Extended(seed, mostScenes, slots, mostSeparation);
        return instance with
        {
            Scenes = [.. instance.Scenes.Select(scene => scene with
            {
                Quality = random.Next(3) == 0 ? [] : [.. Stretches()],
                VisitValue = random.Next(3) == 0 ? Values[random.Next(4)] : 0,
                Quota = random.Next(3) == 0 ? new Quota(random.Next(4), Values[random.Next(Values.Length)]) : null,
                MaxVisits = random.Next(3) == 0
                    ? instance.Fixed.Count(o => o.Scene == scene.Id) + random.Next(4)
                    : null,
            })],
        };

        IEnumerable<QualityStretch> Stretches()
        {
            for (var (first, length) = (random.Next(3), 0); first < slots; first += length + random.Next(2))
            {
                length = random.Next(1, 5);
                yield return new(first, first + length - 1, seed % 8 == 7
                    ? random.NextDouble()
                    : random.Next(11) / 10.0);
            }
        }
    }

    /// <summary>
    /// Any of the above with values from 10⁻⁹ to 10⁹: all at one scale, one scene far heavier or lighter than the rest,
    /// or each scene at a scale of its own. Half have more fixed observations.
    /// </summary>
    public static Instance Scaled(int seed, int slots = 12)
    {
        var random = new Random(seed + 2_000_000_011);
        var instance = random.Next(3) switch
        {
            0 => Plain(seed, slots: slots),
            1 => Extended(seed, slots: slots),
            _ => Valued(seed, slots: slots),
        };
        var (kind, common, odd) = (random.Next(4), Factor(), random.Next(instance.Scenes.Count));
        Scene[] scenes = [.. instance.Scenes.Select((scene, index) => Times(
            scene with { Gain = scene.Gain ?? instance.Gain },
            kind switch { 0 => common, 1 => index == odd ? common : 1, 2 => index == odd ? 1 : common, _ =>
                Factor() }))];
        return WithPins(instance with { Scenes = scenes }, random, slots, random.Next(-3, 4));

        double Factor() => Math.Pow(10, random.Next(-9, 10)) * (random.Next(4) == 0 ? 1 + random.NextDouble() : 1);
    }

    /// <summary>Prices such as no solver would offer: of any size, and mixed.</summary>
    public static double[] AbsurdPrices(Random random, int slots)
    {
        var (exponent, spread) = (random.Next(-30, 31) * (random.Next(5) == 0 ? 9 : 1), random.Next(3) * 10);
        return [.. Enumerable.Range(0, random.Next(slots + 4)).Select(_ =>
            random.Next(3) == 0 ? 0 : random.NextDouble() * Math.Pow(10, exponent + random.Next(-spread, spread + 1)))];
    }

    /// <summary>A scene whose values are multiplied, up to the largest that is allowed.</summary>
    public static Scene Times(Scene scene, double factor)
    {
        return scene with
        {
            Gain = scene.Gain with { ValueAtMin = Of(scene.Gain.ValueAtMin), ValueAtMax = Of(scene.Gain.ValueAtMax) },
            VisitValue = Of(scene.VisitValue),
            Quota = scene.Quota is { } quota ? quota with { Value = Of(quota.Value) } : null,
        };

        double Of(double value) => Math.Min(value * factor, 1e9);
    }

    /// <summary>Tries so many times to fix an observation that breaks no rule.</summary>
    public static Instance WithPins(Instance instance, Random random, int slots, int tries)
    {
        for (; tries > 0; tries--)
        {
            var scene = instance.Scenes[random.Next(instance.Scenes.Count)];
            var mode = scene.Modes.Count > 0 ? scene.Modes[random.Next(scene.Modes.Count)].Id : null;
            var pinned =
                instance with { Fixed = [.. instance.Fixed, new Observation(scene.Id, random.Next(slots), mode)] };
            instance = Exhaustive.GainOf(pinned, pinned.Fixed) is null ? instance : pinned;
        }

        return instance;
    }
}
