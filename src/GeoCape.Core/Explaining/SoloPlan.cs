using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>The observations with which a scene would earn the most, had it the instrument to itself.</summary>
internal static class SoloPlan
{
    /// <param name="problem">The instance.</param>
    /// <param name="sceneIndex">The scene.</param>
    /// <param name="cost">What each observation costs; never negative.</param>
    public static List<Placement> Best(Problem problem, int sceneIndex, Func<Placement, double> cost)
    {
        var scene = problem.Scenes[sceneIndex];
        var pins = scene.Fixed.Select(pin => pin.Slot).ToHashSet();
        var starts = Enumerable.Range(0, scene.Modes.Length)
            .SelectMany(mode => scene.Starts(mode)
                .SelectMany(range => Enumerable.Range(range.First, range.Length))
                .Where(slot => !pins.Contains(slot))
                .Select(slot => new Placement(sceneIndex, slot, mode)))
            .Concat(scene.Fixed)
            .OrderBy(start => start.Slot);

        var lanes = NewLanes(scene);
        Link? lastPin = null;
        Link? best = null;
        foreach (var start in starts)
        {
            // A chain may begin anywhere, unless that would pass over a fixed observation.
            var link = new Link(start, lastPin is null ? 0 : double.NegativeInfinity, null);
            for (var before = 0; before < scene.Modes.Length; before++)
            {
                link = lanes[start.Mode][before].Improve(link);
            }

            link = link with { Score = link.Score - cost(start) };
            if (pins.Contains(start.Slot))
            {
                (lanes, lastPin, best) = (NewLanes(scene), link, link);
            }

            best = link.Score > (best?.Score ?? 0) ? link : best;
            Array.ForEach(lanes, towards => towards[start.Mode].Waiting.Enqueue(link));
        }

        var chain = new List<Placement>();
        for (var link = best; link is not null; link = link.Previous)
        {
            chain.Add(link.At);
        }

        chain.Reverse();
        return chain;
    }

    private static Lane[][] NewLanes(SceneRules scene) =>
    [
        .. Enumerable.Range(0, scene.Modes.Length).Select(mode =>
            Enumerable.Range(0, scene.Modes.Length).Select(before => new Lane(scene, before, mode)).ToArray()),
    ];

    /// <summary>The end of a chain, with the chain's gain less its costs.</summary>
    private sealed record Link(Placement At, double Score, Link? Previous);

    /// <summary>The chains ending in one mode that an observation in another may continue.</summary>
    private sealed class Lane(SceneRules scene, int before, int mode)
    {
        private readonly double slope =
            scene.Gain.Slope * Math.Min(scene.Modes[before].Quality, scene.Modes[mode].Quality);
        private readonly PriorityQueue<Link, double> inReach = new();
        private Link? bestOfAll;

        /// <summary>Chains that end too recently to be continued.</summary>
        public Queue<Link> Waiting { get; } = new();

        public Link Improve(Link link)
        {
            var nearest = Math.Max(scene.Gain.MinSeparation, scene.Modes[before].Duration);
            while (Waiting.TryPeek(out var ready) && link.At.Slot - ready.At.Slot >= nearest)
            {
                // The gain is a straight line, so predecessors rank the same for every later slot.
                inReach.Enqueue(Waiting.Dequeue(), (slope * ready.At.Slot) - ready.Score);
                bestOfAll = bestOfAll is null || ready.Score > bestOfAll.Score ? ready : bestOfAll;
            }

            while (inReach.TryPeek(out var top, out _) && link.At.Slot - top.At.Slot > scene.Gain.MaxSeparation)
            {
                inReach.Dequeue();
            }

            return After(After(link, inReach.Count > 0 ? inReach.Peek() : null), bestOfAll);
        }

        private Link After(Link link, Link? previous) =>
            previous?.Score + scene.PairGain(previous?.At ?? link.At, link.At) is { } score
            && score > link.Score
                ? new Link(link.At, score, previous)
                : link;
    }
}
