using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>
/// The most that one scene can earn alone, paying for each slot that it occupies: a longest path over its choices,
/// once for each count of observations that its quota or its limit tells apart. Reuses its buffers.
/// </summary>
internal sealed class BestChain(Problem problem, IReadOnlyList<Decision> decisions, CancellationToken cancellation)
{
    private readonly SceneChoices choices = new(problem, decisions);
    private readonly Arrivals arrivals = new();
    private Int128[] own = [];
    private Int128[] fewer = [];
    private Int128[] scores = [];

    /// <summary>About how many steps <see cref="Profit"/> takes.</summary>
    public static double Work(SceneRules scene)
    {
        var (slots, modes) = (scene.OpenSlots + (double)scene.Fixed.Length, scene.Modes.Length);
        var levels = modes * (scene.Quality.Stretches.Select(stretch => stretch.Quality).Distinct().Count() + 1.0);
        var pairs = (scene.Gain.MaxSeparation - scene.Gain.MinSeparation + 1.0) * modes * modes;
        var waits = scene.Modes.Select(mode => Math.Max(mode.Duration, scene.Gain.MinSeparation)).Distinct().Count();
        var graded = scene.Quality.IsGraded && scene.Open.Length > 0 ? scene.Open[^1].Last - scene.Open[0].First : 0;
        return (graded * modes / 8.0) + (Math.Max(1, scene.Counts) * slots * waits * (modes + Math.Min(levels, pairs)));
    }

    /// <param name="index">The scene.</param>
    /// <param name="totals">The running totals of its slots' prices. A fixed observation pays nothing.</param>
    /// <param name="tail">The slots after each observation that it pays for too.</param>
    /// <param name="tolls">By mode and start: what an observation pays the tours besides.</param>
    /// <returns><see cref="FixedPoint.None"/> where no chain agrees with the decisions.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Int128 Profit(int index, Int128[] totals, int tail = 0, Int128[][]? tolls = null)
    {
        var (scene, units) = (problem.Scenes[index], problem.Units);
        var nodes = CollectionsMarshal.AsSpan(choices.Of(index));
        if (own.Length < nodes.Length)
        {
            (own, fewer, scores) = (new Int128[nodes.Length], new Int128[nodes.Length], new Int128[nodes.Length]);
        }

        var visit = units.Up(scene.VisitValue);
        for (var at = 0; at < nodes.Length; at++)
        {
            var (slot, mode, quality, isFixed) = nodes[at];
            own[at] = (visit == 0 ? 0 : FixedPoint.Times(visit, quality))
                - (isFixed ? 0 : totals[slot + scene.Modes[mode].Duration + tail] - totals[slot])
                - (isFixed || tolls is null || slot >= tolls[mode].Length ? 0 : tolls[mode][slot]);
        }

        var (required, lastRequired) = (choices.Required, -1);
        required.Sort(static (one, other) => one.Last.CompareTo(other.Last));
        required.ForEach(range => lastRequired = Math.Max(lastRequired, range.First));
        arrivals.Prepare(scene, problem.SetupBetween(index, index), units.LineOf(scene.Gain), nodes);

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

    /// <summary>Scores each node with the best chain that ends there and is one longer than those in `fewer`.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(ReadOnlySpan<Choice> nodes, List<SlotRange> required, bool mayStart, bool mayRepeat)
    {
        arrivals.Restart();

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

                arrivals.MoveTo(nodes, fewer, nodes[at].Slot, floor);
            }

            var arrival = Int128.Max(arrivals.At(nodes, fewer, at), mayStart && floor < 0 ? 0 : FixedPoint.None);
            scores[at] = arrival == FixedPoint.None ? arrival : arrival + own[at];
            fewer[at] = mayRepeat ? Int128.Max(fewer[at], scores[at]) : fewer[at];
        }
    }
}
