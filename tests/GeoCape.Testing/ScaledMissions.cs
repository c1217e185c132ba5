using GeoCape.Core.Model;

namespace GeoCape.Testing;

/// <summary>Missions whose gains, penalties and uses are of any size.</summary>
internal static class ScaledMissions
{
    /// <summary>Half keep their values. The rest have one factor on all of them, or another on the losses.</summary>
    public static Instance Of(int seed)
    {
        var (day, random) = (RandomMissions.Of(seed), new Random(seed));
        var gains = random.Next(2) == 0 ? 1 : Factor();
        var losses = random.Next(4) == 0 ? Factor() : gains;
        return day with
        {
            Scenes = [.. day.Scenes.Select(
                scene => RandomInstances.Times(scene with { Gain = scene.Gain ?? day.Gain }, gains))],
            Requests = [.. day.Requests.Select(request => request with { Penalty = request.Penalty * losses })],
            Changes = day.Changes is { } changes ? changes with { Cost = changes.Cost * losses } : null,
        };

        double Factor() => Math.Pow(10, random.Next(-6, 7)) * (random.Next(4) == 0 ? 1 + random.NextDouble() : 1) / 2;
    }
}
