using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Kernel;

/// <summary>How often each track's chain starts an observation at each slot, over many samples.</summary>
internal sealed class Usage(Track[] tracks)
{
    /// <summary>By track: the counts by offset plus one, and after <see cref="Finish"/> their running shares.</summary>
    private readonly float[][] totals = [.. tracks.Select(track => new float[track.Length + 1])];
    private int samples;

    public void Add(Chains chains)
    {
        samples++;
        for (var track = 0; track < tracks.Length; track++)
        {
            foreach (var observation in chains[track])
            {
                totals[track][observation.Slot - tracks[track].First + 1]++;
            }
        }
    }

    public Usage Finish()
    {
        foreach (var total in totals)
        {
            for (var end = 1; end < total.Length; end++)
            {
                total[end] = total[end - 1] + (total[end] / Math.Max(1, samples));
            }
        }

        return this;
    }

    /// <summary>The share of samples with an observation between two offsets.</summary>
    public float Within(int track, int first, int last)
    {
        var total = totals[track];
        return total[Math.Clamp(last + 1, 0, total.Length - 1)] - total[Math.Clamp(first, 0, total.Length - 1)];
    }

    /// <summary>
    /// From 0 to 1/4: the share that banning a span would displace, times the share that taking it would.
    /// </summary>
    public float Doubt(int track, int first, int last)
    {
        var (nearest, inside) = (tracks[track].Rules.Nearest, Within(track, first, last));
        var beside = Within(track, last - nearest + 1, first + nearest - 1) - inside;
        return inside * Math.Max(0, Math.Min(beside, 1 - inside));
    }
}
