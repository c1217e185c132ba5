using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Decomposition;

/// <summary>What a track's observations are worth beyond their separations, in the unit of its space.</summary>
/// <param name="scene">The track's scene.</param>
/// <param name="span">The track's starts.</param>
/// <param name="scale">The unit.</param>
/// <param name="elsewhere">How many observations of the scene are pinned outside the track.</param>
internal sealed class Grades(SceneRules scene, SlotRange span, double scale, int elsewhere)
{
    private double[]? qualities;
    private float[]? rounded;

    /// <summary>Whether only separations and modes count, so that a sliding maximum finds the best chain.</summary>
    public bool IsPlain { get; } = scene.IsPlain;

    /// <summary>Whether an observation can gain outside a pair.</summary>
    public bool PaysAlone => Visit > 0 || QuotaVisits > 0;

    public double Visit { get; } = scene.VisitValue / scale;

    public double QuotaValue { get; } = scene.Quota.Value / scale;

    public int QuotaVisits { get; } = Math.Max(0, scene.Quota.Visits - elsewhere);

    /// <summary>The most observations in the track, its pins included.</summary>
    public int MostVisits { get; } = scene.IsLimited ? scene.MaxVisits - elsewhere : int.MaxValue;

    /// <summary>Whether <see cref="Counts"/> is a limit. If not, it stands for all higher counts too.</summary>
    public bool IsLimited => MostVisits < Room;

    /// <summary>The counts of observations that a chain must tell apart: from 1 to this.</summary>
    public int Counts => IsLimited ? MostVisits : Math.Clamp(QuotaVisits, 1, Room);

    /// <summary>Each node's quality, after a margin of zeros that a vector may read.</summary>
    public double[] Qualities => qualities ??= ListQualities();

    public float[] RoundedQualities => rounded ??= Array.ConvertAll(Qualities, quality => (float)quality);

    private int Room { get; } = ((span.Length - 1) / scene.Gain.MinSeparation) + 1;

    public double QualityOf(int node) => Qualities[Timeline.Margin + node];

    /// <summary>What the quota pays for so many observations.</summary>
    public double Quota(int count) => QuotaValue * Math.Min(count, QuotaVisits);

    private double[] ListQualities()
    {
        var stride = Track.StrideFor(span.Length);
        var all = new double[Timeline.Margin + (scene.Modes.Length * stride)];
        foreach (var (index, mode) in scene.Modes.Index())
        {
            var row = all.AsSpan(Timeline.Margin + (index * stride), span.Length);
            scene.Quality.Fill(span.First, mode.Duration, row);
            foreach (ref var quality in row)
            {
                quality *= mode.Quality;
            }
        }

        return all;
    }
}
