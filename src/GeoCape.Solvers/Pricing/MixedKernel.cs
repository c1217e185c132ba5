using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Pricing;

/// <summary>
/// Gives each track to the fastest kernel that can plan it: in doubles where floats would drown its gains.
/// </summary>
internal sealed class MixedKernel(Track[] tracks, Func<Track[], IKernel> forPlain) : IKernel
{
    private IKernel? plain;
    private GradedKernel<float>? graded;
    private ScalarKernel? precise;

    public int Plan(Track track, float[] costs, Span<Placement> chain, out double profit) =>
        track.Rules.NeedsDoubles
            ? (precise ??= new(Array.FindAll(tracks, other => other.Rules.NeedsDoubles)))
                .Plan(track, costs, chain, out profit)
        : track.Grades.IsPlain
            ? (plain ??= forPlain(Array.FindAll(tracks, other => other.Grades.IsPlain)))
                .Plan(track, costs, chain, out profit)
        : (graded ??= new(tracks.Where(other => !other.Grades.IsPlain))).Plan(track, costs, chain, out profit);
}
