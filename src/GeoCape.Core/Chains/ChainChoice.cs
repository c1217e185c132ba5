using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Chains;

/// <summary>Chooses the candidates with which one scene gains the most, less what they cost.</summary>
internal sealed class ChainChoice
{
    private readonly Candidates candidates;
    private readonly SceneRules scene;
    private readonly double[] worth;

    /// <param name="candidates">What there is to choose from.</param>
    /// <param name="cost">What each costs; infinity rules one out, but never a fixed one.</param>
    public ChainChoice(Candidates candidates, Func<Placement, double>? cost = null)
    {
        (this.candidates, scene) = (candidates, candidates.Scene);
        worth = new double[candidates.All.Length];
        for (var index = 0; index < worth.Length; index++)
        {
            var price = cost?.Invoke(candidates.PlacementOf(index)) ?? 0;
            worth[index] = (scene.VisitValue * candidates.All[index].Quality) - price;
        }
    }

    /// <summary>The best chain, by slot.</summary>
    public Placement[] Best()
    {
        // Counting visits multiplies the work, so they are counted only as far as it makes a difference.
        var free = BestOf(Layers(1, isOpenEnded: true), mayBeEmpty: true)!;
        if (free.Length < scene.Quota.Visits && scene.Quota.Visits < candidates.MostVisits)
        {
            free = BestOf(Layers(scene.Quota.Visits, isOpenEnded: true), mayBeEmpty: true)!;
        }

        return free.Length > scene.MaxVisits
            ? BestOf(Layers(scene.MaxVisits, isOpenEnded: false), mayBeEmpty: true)!
            : free;
    }

    /// <summary>The best chain of just so many observations, at least one; null where there is none.</summary>
    public Placement[]? BestWith(int visits) => visits > candidates.MostVisits || visits > scene.MaxVisits
        ? null
        : BestOf(Layers(visits, isOpenEnded: false).TakeLast(1), mayBeEmpty: false);

    private IEnumerable<Layer> Layers(int count, bool isOpenEnded)
    {
        Layer? layer = null;
        for (var visits = 1; visits <= count; visits++)
        {
            yield return layer = Extend(layer, visits, isOpenEnded && visits == count);
        }
    }

    /// <summary>The best chains with so many visits or, where the layer is open-ended, with more too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Layer Extend(Layer? fewer, int visits, bool isOpenEnded)
    {
        var layer = new Layer(fewer, new double[worth.Length], new int[worth.Length], new bool[worth.Length]);
        var (ofFewer, ofSame) = (Finders(fewer), Finders(isOpenEnded ? layer : null));
        var bonus = visits <= scene.Quota.Visits ? scene.Quota.Value : 0;
        var laterBonus = candidates.MostVisits <= scene.Quota.Visits ? scene.Quota.Value : 0;
        int? lastPin = null;
        for (var index = 0; index < worth.Length; index++)
        {
            var next = candidates.All[index];
            var (score, last) = fewer is null && lastPin is null ? (0, -1) : BestFor(ofFewer, next, lastPin ?? 0);
            var (again, lastOfSame) = BestFor(ofSame, next, lastPin ?? 0);
            var repeats = layer.Repeats[index] = again + laterBonus > score + bonus;
            layer.Scores[index] = worth[index] + (repeats ? again + laterBonus : score + bonus);
            layer.Previous[index] = repeats ? lastOfSame : last;
            lastPin = next.IsFixed ? index : lastPin;
        }

        return layer;
    }

    /// <summary>One for each mode that asks and each mode before it.</summary>
    private Predecessors[] Finders(Layer? layer) => layer is null ? [] :
    [
        .. Enumerable.Range(0, scene.Modes.Length * scene.Modes.Length)
            .Select(pair => Math.DivRem(pair, scene.Modes.Length))
            .Select(modes => new Predecessors(candidates, modes.Remainder, modes.Quotient, layer.Scores)),
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Score, int Last) BestFor(Predecessors[] finders, Candidate next, int lastPin)
    {
        var best = (Score: double.NegativeInfinity, Last: -1);
        for (var before = 0; before < scene.Modes.Length && finders.Length > 0; before++)
        {
            var found = finders[(next.Mode * scene.Modes.Length) + before].BestFor(next, lastPin);
            best = found.Score > best.Score ? found : best;
        }

        return best;
    }

    private Placement[]? BestOf(IEnumerable<Layer> layers, bool mayBeEmpty)
    {
        var lastPin = scene.Fixed.Length > 0 ? Array.FindLastIndex(candidates.All, one => one.IsFixed) : -1;
        var (best, end, at) = (mayBeEmpty && lastPin < 0 ? 0 : double.NegativeInfinity, (Layer?)null, -1);
        foreach (var counted in layers)
        {
            for (var index = Math.Max(0, lastPin); index < worth.Length; index++)
            {
                if (counted.Scores[index] > best)
                {
                    (best, end, at) = (counted.Scores[index], counted, index);
                }
            }
        }

        var chain = new Stack<Placement>();
        while (end is { } layer)
        {
            chain.Push(candidates.PlacementOf(at));
            (end, at) = (layer.Repeats[at] ? layer : layer.Fewer, layer.Previous[at]);
        }

        return double.IsFinite(best) ? [.. chain] : null;
    }

    /// <summary>For each candidate, the best chain that ends in it: its score, and where it came from.</summary>
    private sealed record Layer(Layer? Fewer, double[] Scores, int[] Previous, bool[] Repeats);
}
