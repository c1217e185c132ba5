using System.Runtime.CompilerServices;
using GeoCape.Core.Model;

namespace GeoCape.Core.Chains;

/// <summary>Finds the best chain in one mode for each candidate in turn to continue. They must ask by slot.</summary>
/// <remarks>
/// A pair's gain is a straight line times the lower quality. So among neighbours of one quality the ranking is the
/// same for every later slot, and each such run needs only a sliding maximum, until the asker's quality changes.
/// </remarks>
internal sealed class Predecessors(Candidates candidates, int mode, int askersMode, double[] scores)
{
    private readonly Candidate[] all = candidates.All;
    private readonly GainRule gain = candidates.Scene.Gain;
    private readonly double slope = candidates.Scene.Gain.Slope;
    private readonly int nearest = candidates.Nearest(mode, askersMode);
    private int[] queue = new int[64];
    private Run[] runs = new Run[4];
    private int firstRun, endRun;
    private int inReach, ready, queued;
    private int bestOfAll = -1;
    private double askersQuality;

    /// <param name="next">Who asks.</param>
    /// <param name="lastPin">The last fixed candidate before it, which no chain may pass over; else 0.</param>
    /// <returns>The chain's score with the new pair's gain, and its last candidate.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Score, int Last) BestFor(Candidate next, int lastPin)
    {
        bestOfAll = bestOfAll < lastPin ? -1 : bestOfAll;
        for (ready = Math.Max(ready, lastPin); next.Slot - all[ready].Slot >= nearest; ready++)
        {
            bestOfAll = all[ready].Mode == mode && (bestOfAll < 0 || scores[ready] > scores[bestOfAll])
                ? ready
                : bestOfAll;
        }

        for (inReach = Math.Max(inReach, lastPin); next.Slot - all[inReach].Slot > gain.MaxSeparation;)
        {
            inReach++;
        }

        if (next.Quality != askersQuality)
        {
            (askersQuality, firstRun, endRun, queued) = (next.Quality, 0, 0, 0);
        }

        for (queued = Math.Max(queued, inReach); queued < ready; queued++)
        {
            if (all[queued].Mode == mode && scores[queued] > double.NegativeInfinity)
            {
                Enqueue(queued);
            }
        }

        var best = (Score: bestOfAll < 0 ? double.NegativeInfinity : scores[bestOfAll], Last: bestOfAll);
        for (var index = firstRun; index < endRun; index++)
        {
            ref var run = ref runs[index];
            while (run.Head < run.Tail && queue[run.Head] < inReach)
            {
                run.Head++;
            }

            if (run.Head == run.Tail)
            {
                firstRun = index + 1;
                continue;
            }

            var last = queue[run.Head];
            var pair = gain.ValueAtMin + (slope * (next.Slot - all[last].Slot - gain.MinSeparation));
            var score = scores[last] + (run.Quality * pair);
            best = score > best.Score ? (score, last) : best;
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int entering)
    {
        var quality = Math.Min(askersQuality, all[entering].Quality);
        if (firstRun == endRun || runs[endRun - 1].Quality != quality)
        {
            (firstRun, endRun) = firstRun == endRun ? (0, 0) : (firstRun, endRun);
            var start = endRun > 0 ? runs[endRun - 1].Tail : 0;
            Grow(ref runs, endRun);
            runs[endRun++] = new Run(quality, start, start);
        }

        ref var run = ref runs[endRun - 1];
        while (run.Tail > run.Head && queue[run.Tail - 1] is var older
            && scores[older] + (quality * slope * (all[entering].Slot - all[older].Slot)) <= scores[entering])
        {
            run.Tail--;
        }

        Grow(ref queue, run.Tail);
        queue[run.Tail++] = entering;
    }

    private static void Grow<T>(ref T[] items, int used)
    {
        if (used == items.Length)
        {
            Array.Resize(ref items, 2 * used);
        }
    }

    /// <summary>A part of the queue whose candidates all pair at one quality, best first.</summary>
    private record struct Run(double Quality, int Head, int Tail);
}
