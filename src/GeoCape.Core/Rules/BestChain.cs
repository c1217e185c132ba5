using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>
/// The most that one scene can earn alone, paying for each slot that it occupies: a longest path over its choices,
/// once for each count of observations that its quota or its limit tells apart. Reuses its buffers.
/// </summary>
internal sealed class BestChain(
    Problem problem, IReadOnlyList<Decision> decisions, RowCharges? charges, CancellationToken cancellation)
{
    private readonly SceneChoices choices = new(problem, decisions);
    private readonly List<Arrivals> arrivals = [];

    /// <summary>By mode: which of the arrivals serves it, and how many are in use.</summary>
    private readonly int[] arrivalsOf = new int[Limits.Modes];
    private int arrivalCount;
    private Int128[] own = [];
    private Int128[] fewer = [];
    private Int128[] scores = [];

    /// <summary>About how many steps <see cref="Profit"/> takes.</summary>
    public static double Work(Problem problem, SceneRules scene)
    {
        var (slots, modes) = (scene.OpenSlots + (double)scene.Fixed.Length, scene.Modes.Length);
        var levels = modes * (scene.Quality.Stretches.Select(stretch => stretch.Quality).Distinct().Count() + 1.0);
        var pairs = (scene.Gain.MaxSeparation - scene.Gain.MinSeparation + 1.0) * modes * modes;
        var waits = scene.Modes.Select(mode => Math.Max(mode.Duration, scene.Gain.MinSeparation)).Distinct().Count();
        waits *= 1 + (!scene.IsShared ? 0 : scene.Modes.DistinctBy(mode => mode.Group)
            .Count(mode => mode.Duration + problem.Setups[mode.Group, mode.Group] > scene.Gain.MinSeparation));
        var graded = scene.Quality.IsGraded && scene.Open.Length > 0 ? scene.Open[^1].Last - scene.Open[0].First : 0;
        return (graded * modes / 8.0) + (Math.Max(1, scene.Counts) * slots * waits * (modes + Math.Min(levels, pairs)));
    }

    /// <param name="index">The scene.</param>
    /// <param name="totals">By group, the running totals of its prices. A fixed observation pays nothing.</param>
    /// <param name="tails">By group, the slots after each observation that it pays for too.</param>
    /// <param name="tolls">By mode and start: what an observation pays the tours besides.</param>
    /// <returns><see cref="FixedPoint.None"/> where no chain agrees with the decisions.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Int128 Profit(int index, Int128[][] totals, int[] tails, Int128[][]? tolls = null)
    {
        var (scene, units) = (problem.Scenes[index], problem.Units);
        var nodes = CollectionsMarshal.AsSpan(choices.Of(index));
        if (own.Length < nodes.Length)
        {
            (own, fewer, scores) = (new Int128[nodes.Length], new Int128[nodes.Length], new Int128[nodes.Length]);
        }

        var visit = units.Up(scene.VisitValue, scene.Faintness);
        for (var at = 0; at < nodes.Length; at++)
        {
            var (slot, mode, quality, isFixed) = nodes[at];
            var (group, duration) = (scene.Modes[mode].Group, scene.Modes[mode].Duration);
            own[at] = (visit == 0 ? 0 : FixedPoint.Times(visit, quality))
                - (isFixed ? 0 : totals[group][slot + duration + tails[group]] - totals[group][slot])
                - (isFixed || tolls is null || slot >= tolls[mode].Length ? 0 : tolls[mode][slot]);
        }

        charges?.AddTo(own, index, nodes);
        var (required, lastRequired) = (choices.Required, -1);
        required.Sort(static (one, other) => one.Last.CompareTo(other.Last));
        required.ForEach(range => lastRequired = Math.Max(lastRequired, range.First));
        PrepareArrivals(index, nodes);

        // Without a limit, the last count stands for all higher ones too.
        var (best, counts) =
            (required.Count == 0 ? 0 : FixedPoint.None, scene.IsLimited ? scene.Counts : Math.Max(1, scene.Counts));
        var quota = units.Up(scene.Quota.Value);
        fewer.AsSpan(0, nodes.Length).Fill(FixedPoint.None);
        for (var count = 1; count <= counts; count++)
        {
            Extend(nodes, required, mayStart: count == 1, mayRepeat: count == counts && !scene.IsLimited);
            var bonus = quota * Math.Min(count, scene.Quota.Visits);
            for (var at = nodes.Length - 1; at >= 0 && nodes[at].Slot >= lastRequired; at--)
            {
                best = scores[at] == FixedPoint.None ? best : Int128.Max(best, scores[at] + bonus);
            }

            (fewer, scores) = (scores, fewer);
        }

        return best;
    }

    /// <summary>
    /// A scene's setup to itself binds only on one instrument, so modes can differ in how soon they may follow. Those
    /// that do not differ share their arrivals.
    /// </summary>
    private void PrepareArrivals(int index, ReadOnlySpan<Choice> nodes)
    {
        var (scene, kinds) = (problem.Scenes[index], new List<int[]>());
        Array.Clear(arrivalsOf);
        for (var to = 0; to < (scene.IsShared && problem.Setups.Longest > 0 ? scene.Modes.Length : 1); to++)
        {
            var nearest = new int[scene.Modes.Length];
            for (var from = 0; from < nearest.Length; from++)
            {
                nearest[from] = problem.Nearest(index, from, to);
            }

            var known = kinds.FindIndex(kind => kind.SequenceEqual(nearest));
            arrivalsOf[to] = known >= 0 ? known : kinds.Count;
            kinds.AddRange(known >= 0 ? [] : [nearest]);
        }

        for (arrivalCount = 0; arrivalCount < kinds.Count; arrivalCount++)
        {
            arrivals.AddRange(arrivalCount < arrivals.Count ? [] : [new Arrivals()]);
            arrivals[arrivalCount].Prepare(scene, kinds[arrivalCount], problem.Units.LineOf(scene), nodes);
        }
    }

    /// <summary>Scores each node with the best chain that ends there and is one longer than those in `fewer`.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(ReadOnlySpan<Choice> nodes, List<SlotRange> required, bool mayStart, bool mayRepeat)
    {
        var finders = CollectionsMarshal.AsSpan(arrivals)[..arrivalCount];
        foreach (var finder in finders)
        {
            finder.Restart();
        }

        // A chain may not pass over a required stretch, so no predecessor lies before the floor.
        var (floor, passed) = (-1, 0);
        for (var at = 0; at < nodes.Length; at++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (at == 0 || nodes[at].Slot != nodes[at - 1].Slot)
            {
                for (; passed < required.Count && required[passed].Last < nodes[at].Slot; passed++)
                {
                    floor = Math.Max(floor, required[passed].First);
                }

                foreach (var finder in finders)
                {
                    finder.MoveTo(nodes, fewer, nodes[at].Slot, floor);
                }
            }

            var arrival = Int128.Max(
                finders[arrivalsOf[nodes[at].Mode]].At(nodes, fewer, at), mayStart && floor < 0 ? 0 : FixedPoint.None);
            scores[at] = arrival == FixedPoint.None ? arrival : arrival + own[at];
            fewer[at] = mayRepeat ? Int128.Max(fewer[at], scores[at]) : fewer[at];
        }
    }
}
