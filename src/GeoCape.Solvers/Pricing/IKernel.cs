using System.Runtime.Intrinsics;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Pricing;

/// <summary>Finds one track's most profitable chain under slot costs. Allocates nothing; not thread-safe.</summary>
internal interface IKernel
{
    /// <summary>The fastest kernel for these tracks, with buffers for them.</summary>
    static IKernel For(Track[] tracks) =>
        Array.TrueForAll(tracks, track => track.Grades.IsPlain && !track.Rules.NeedsDoubles)
            ? Widest(tracks)
            : new MixedKernel(tracks, Widest);

    /// <summary>Plans a track, in time linear in its length.</summary>
    /// <param name="track">One of the tracks that the kernel was made for.</param>
    /// <param name="costs">A finite price, not negative, for each cell of the timeline.</param>
    /// <param name="chain">Receives the observations, latest first, without pins and ones that gain nothing.</param>
    /// <param name="profit">The chain's gain less its costs.</param>
    /// <returns>How many observations the chain has.</returns>
    int Plan(Track track, float[] costs, Span<Placement> chain, out double profit);

    private static IKernel Widest(Track[] tracks) =>
        Vector512.IsHardwareAccelerated ? new VectorKernel<Lanes512>(tracks)
        : Vector256.IsHardwareAccelerated ? new VectorKernel<Lanes256>(tracks)
        : Vector128.IsHardwareAccelerated ? new VectorKernel<Lanes128>(tracks)
        : new ScalarKernel(tracks);
}
