using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Tours;

/// <summary>
/// Chooses what tours remember. A tour cheats by circling among scenes that are close together, so each scene
/// remembers its closest. Every memory has a blind spot, and tours with different ones cover for one another.
/// </summary>
internal sealed class NgSets
{
    /// <summary>Tours that forget at different slots. More than three gain less than longer lists do.</summary>
    private const int Phases = 3;

    private readonly StartIndex starts;
    private readonly Problem problem;

    /// <summary>By scene: the others, closest first.</summary>
    private readonly int[][] closest;

    public NgSets(StartIndex starts)
    {
        (this.starts, problem) = (starts, starts.Space.Problem);
        closest = [.. problem.Scenes.Select(_ => Array.Empty<int>())];
        var setups = starts.Scenes.ToDictionary(
            one => one, one => Array.ConvertAll(starts.Scenes, next => problem.SetupBetween(one, next)));
        foreach (var scene in starts.Scenes)
        {
            Interruption.Poll();

            // Setups are whole slots, so many are equal. Scenes with like setups to all the rest lie closer still.
            closest[scene] = [.. starts.Scenes.Where(other => other != scene).OrderBy(other => (
                problem.SetupBetween(scene, other) + problem.SetupBetween(other, scene) + (2 * Shortest(other)),
                setups[scene].Zip(setups[other]).Sum(pair => (long)Math.Abs(pair.First - pair.Second))))];
        }
    }

    /// <summary>One that forgets on waiting, with as long lists as so many arcs allow.</summary>
    public TourNetwork Unbroken(int arcs) => Largest(UnbrokenStretch, arcs).Network;

    /// <summary>Some that forget once in each minimum separation, with about so many arcs each.</summary>
    public IEnumerable<TourNetwork> Periodic(int arcs)
    {
        int[] separations = [.. starts.Scenes.Select(scene => problem.Scenes[scene].Gain.MinSeparation).Order()];
        var (length, before) = (0, 0);
        for (var phase = 0; phase < Phases; phase++)
        {
            var period = Math.Min(starts.Slots, separations[((2 * phase) + 1) * separations.Length / (2 * Phases)]);
            var (first, network) = (period - (phase * period / Phases), default(TourNetwork));
            if (period == before)
            {
                network = TourNetwork.Build(starts, PeriodicStretches(first, period, length), 3 * arcs);
            }

            if (network is null)
            {
                (network, length) = Largest(length => PeriodicStretches(first, period, length), arcs);
            }

            before = period;
            yield return network;
        }
    }

    private int Shortest(int scene) => problem.Scenes[scene].Modes.Min(mode => mode.Duration);

    /// <summary>Lengthens the lists until the next network is likely to be too large.</summary>
    private (TourNetwork Network, int Length) Largest(Func<int, Stretch[]> memory, int arcs)
    {
        var (network, length, listed) = (TourNetwork.Build(starts, [], int.MaxValue)!, 0, 0);
        for (var growth = 1.0; network.Network.Arcs * growth < arcs && length < Tour.MostRemembered;)
        {
            // An entry more doubles the states at most, so a small network may take several at once.
            var more =
                Math.Clamp((int)Math.Log((double)arcs / network.Network.Arcs, 2.3), 1, Tour.MostRemembered - length);
            var stretches = memory(length + more);
            var entries = stretches.Sum(stretch => stretch.Remembers.Sum(others => others.Length));
            if (entries <= listed || new Tour(stretches, []).Work(problem) > ProofChecker.MostWork / Tour.MostTours
                || TourNetwork.Build(starts, stretches, 2 * arcs) is not { } larger)
            {
                break;
            }

            growth = Math.Pow((double)larger.Network.Arcs / network.Network.Arcs, 1.0 / more);
            (network, length, listed) = (larger, length + more, entries);
        }

        return (network, length);
    }

    private Stretch[] PeriodicStretches(int firstEnd, int period, int length)
    {
        var stretches = new List<Stretch>();
        for (var (first, end) = (0, firstEnd); first < starts.Slots && length > 0 && period > 1;
            (first, end) = (end, end + period))
        {
            Interruption.Poll();
            var lists = Array.ConvertAll(closest, _ => new List<int>());
            foreach (var scene in starts.Scenes.Where(
                scene => IsOpen(scene) && problem.Scenes[scene].Gain.MinSeparation >= period))
            {
                foreach (var keeper in closest[scene].Where(IsOpen).Take(length))
                {
                    lists[keeper].Add(scene);
                }
            }

            stretches.Add(new Stretch(end - first, Trim(lists, length + 1)));

            bool IsOpen(int scene) => starts.Next(scene, first) < Math.Min(end, starts.Slots);
        }

        return [.. stretches];
    }

    /// <summary>The whole day. A scene is remembered by as many of its very closest as are soon done.</summary>
    private Stretch[] UnbrokenStretch(int length)
    {
        var lists = Array.ConvertAll(closest, _ => new List<int>());
        var least = Array.ConvertAll(closest.Index().ToArray(), scene =>
            scene.Item.Select(next => problem.SetupBetween(scene.Index, next)).DefaultIfEmpty().Min());
        foreach (var scene in starts.Scenes)
        {
            Interruption.Poll();
            List<int> zone = [scene];
            foreach (var keeper in closest[scene].Where(other => Follows(other, scene) && Meet(other, scene))
                .Take(length))
            {
                if (Stretch.IsSoonDone(problem, [.. zone, keeper], Follows))
                {
                    zone.Add(keeper);
                    lists[keeper].Add(scene);
                }
            }
        }

        return [new Stretch(starts.Slots, Trim(lists, length + 1))];

        bool Follows(int next, int scene) => next != scene && problem.SetupBetween(scene, next) == least[scene];
    }

    private bool Meet(int one, int other)
    {
        var slot = starts.Next(one, 0);
        while (slot < starts.Slots && starts.Next(other, slot) is var next && next != slot)
        {
            slot = starts.Next(one, next);
        }

        return slot < starts.Slots;
    }

    /// <summary>A scene in the midst of others would remember too many, so it keeps its closest.</summary>
    private int[][] Trim(List<int>[] lists, int length) => [.. lists.Select((list, scene) =>
        list.OrderBy(other => Array.IndexOf(closest[scene], other)).Take(Math.Min(length, Tour.MostRemembered))
            .ToArray())];
}
