using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Strategies;

/// <summary>Small instances in which memory matters, and tours such as no search would make.</summary>
internal static class RandomTours
{
    /// <summary>
    /// With setups, and by turns every other rule, every scale, or separations long enough to circle in.
    /// </summary>
    public static IEnumerable<Instance> Instances(int count) =>
        Enumerable.Range(0, int.MaxValue).Select(seed => (seed % 4) switch
    {
        0 => RandomInstances.Valued(seed),
        1 => RandomInstances.Scaled(seed),
        2 => RandomInstances.Extended(seed, slots: 12),
        _ => Circling(seed),
    }).Where(instance => instance.Setups.Any(setup => setup.Slots > 0)).Take(count);

    /// <summary>Its memory may be invalid.</summary>
    public static Tour Draw(Problem problem, Random random)
    {
        var (scenes, largest) =
            (Enumerable.Range(0, problem.Scenes.Length), problem.Scenes.Max(scene => scene.LargestValue));
        var (longest, share) = (random.Next(2) == 0 ? 5 : 30, random.NextDouble());
        return new Tour(
            [.. Enumerable.Range(0, random.Next(6)).Select(_ => new Stretch(
                random.Next(1, longest),
                [.. scenes.Select(
                    scene => scenes.Where(other => other != scene && random.NextDouble() < share).ToArray())]))],
            [.. problem.Scenes.SelectMany(scene => scene.Modes).Select(_ => Enumerable.Range(0, random.Next(6, 20))
                .Select(_ => random.Next(-2, 12) / 8.0 * largest).ToArray())]);
    }

    private static Instance Circling(int seed)
    {
        var random = new Random(seed);
        string[] ids = ["a", "b", "c", "d"];
        return new Instance
        {
            Name = $"circling-{seed}",
            Gain = new GainRule(random.Next(4, 7), 7, 1, 0.5),
            Scenes = [.. ids.Select(id => new Scene { Id = id, Windows = [new(random.Next(3), 11 - random.Next(3))] })],
            Setups = [.. ids.SelectMany(_ => ids, (from, to) => new Setup(from, to, Math.Max(0, random.Next(-2, 3))))],
        };
    }
}
