using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Negotiating;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Strategies.Split.Volume;

/// <summary>
/// The spans worth a trial as branches. Most of what the prices leave undecided is a tie, which can go either way at no
/// loss. In a negotiation with a light penalty ties settle, and only real conflicts keep the chains moving.
/// </summary>
internal static class Candidates
{
    private const int Negotiations = 8;
    private const int Sweeps = 150;

    /// <summary>A span is tried at so many lengths at most.</summary>
    private const int Lengths = 16;

    /// <summary>Keeps one negotiation that happens to settle a span from ruling it out.</summary>
    private const float LeastDoubt = 0.005f;

    private static Temper Light => new(0.06, 0.06, 0.4f, 0.02f);

    /// <summary>Spans to take, most doubtful first. Taking one removes a free node, and so does banning it.</summary>
    public static IEnumerable<Decision> Rank(SearchSpace space, float[] prices, Random random, Func<bool> isOver)
    {
        Usage[] usages = [.. Enumerable.Range(0, Negotiations).Select(_ => Negotiate(space, prices, random, isOver))];
        var ranked = Enumerable.Range(0, space.Tracks.Length)
            .SelectMany(track => Doubtful(space.Tracks[track], track, usages))
            .OrderByDescending(candidate => candidate.Doubt);
        var given = new List<Placement>();
        foreach (var (_, decision, apart) in ranked)
        {
            var at = decision.Observation;
            if (!given.Exists(other => other.Scene == at.Scene && Math.Abs(other.Slot - at.Slot) < apart))
            {
                given.Add(at);
                yield return decision;
            }
        }
    }

    private static Usage Negotiate(SearchSpace space, float[] prices, Random random, Func<bool> isOver)
    {
        var (negotiation, usage) = (new Negotiation(space, prices, Light, random), new Usage(space.Tracks));
        for (var sweep = 0; sweep < Sweeps && !isOver(); sweep++)
        {
            negotiation.Sweep(0);
            if (sweep >= Sweeps / 3)
            {
                usage.Add(negotiation.Chains);
            }
        }

        return usage.Finish();
    }

    /// <summary>
    /// For each free start, its most doubtful span, and how near to it another span is much the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<(double Doubt, Decision Decision, double Apart)> Doubtful(
        Track track, int index, Usage[] usages)
    {
        var (found, nearest) = (new List<(double, Decision, double)>(), track.Rules.Nearest);
        var apart = nearest * 0.3;
        for (var first = 0; first < track.Length; first++)
        {
            var (best, span) = (Math.Pow(2 * LeastDoubt, usages.Length), 0);
            var isHeld = Array.Exists(usages, usage => usage.Within(index, first, first) > 0);
            for (var length = 1; isHeld && length < nearest; length += 1 + (nearest / Lengths))
            {
                var doubt = 1.0;
                foreach (var usage in usages)
                {
                    doubt *= LeastDoubt + usage.Doubt(index, first, first + length - 1);
                }

                (best, span) = doubt > best * 1.0001 ? (doubt, length) : (best, span);
            }

            if (span > 0)
            {
                found.Add((best, new Decision(track.At(first, 0), true, span), apart));
            }
        }

        return found;
    }
}
