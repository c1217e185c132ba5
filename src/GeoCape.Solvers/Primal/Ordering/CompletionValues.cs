using System.Runtime.CompilerServices;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Dual.Tours;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Primal.Ordering;

/// <summary>
/// What the rest of the day is worth at some prices, to the instrument and to each scene. The values are soft, so
/// they prefer many good ways on to a single best one that only the prices believe in.
/// </summary>
internal sealed class CompletionValues
{
    private readonly int ages;
    private readonly int scenes;

    /// <summary>
    /// By slot, scene and the age of its latest observation; the last age stands for all higher ones.
    /// </summary>
    private readonly float[] profits;

    /// <param name="starts">The starts.</param>
    /// <param name="prices">By start.</param>
    /// <param name="jobs">By scene of the starts.</param>
    /// <param name="temperature">How soft.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CompletionValues(StartIndex starts, double[] prices, Job[][] jobs, double temperature)
    {
        (ages, scenes) = (Ages(starts), jobs.Length);
        profits = new float[(starts.Slots + 1) * scenes * ages];
        for (var slot = starts.Slots - 1; slot >= 0; slot--)
        {
            Work.Spend(12.0 * scenes * ages);
            for (var scene = 0; scene < scenes; scene++)
            {
                Span<float> now = At(slot, scene), next = At(slot + 1, scene);
                next[1..].CopyTo(now);
                now[^1] = next[^1];
                foreach (var job in jobs[scene])
                {
                    var start = starts.NumberOf(job.Scene, slot, job.Mode);
                    for (var age = Math.Min(job.Near, ages - 1); age < ages && start != Network.NoStart; age++)
                    {
                        var latest = age == ages - 1 || age > slot ? Latest.None
                            : new Latest(slot - age, 0, job.Qualities[slot - age]);
                        now[age] = (float)Network.SoftMax(
                            now[age], job.Adds(slot, latest) - prices[start] + next[1], temperature);
                    }
                }
            }
        }
    }

    /// <summary>By start: what the instrument earns after it.</summary>
    public required float[] Earnings { get; init; }

    public static int Ages(StartIndex starts) =>
        Math.Min(starts.Slots, starts.Space.Tracks.Max(track => track.Rules.Reach)) + 2;

    /// <summary>What a scene can earn from a slot on, after an observation at an earlier one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Profit(int slot, int scene, int latest) =>
        profits[(((slot * scenes) + scene) * ages) + Math.Min(slot - latest, ages - 1)];

    private Span<float> At(int slot, int scene) => profits.AsSpan(((slot * scenes) + scene) * ages, ages);
}
