using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Pricing;

/// <summary>A chain for each track of a space, each replanned in place by the kernel. They may conflict.</summary>
internal sealed class Chains
{
    private readonly Track[] tracks;
    private readonly IKernel kernel;
    private readonly Placement[] observations;
    private readonly int[] starts;
    private readonly int[] counts;

    public Chains(Track[] tracks, IKernel? kernel = null)
    {
        (this.tracks, this.kernel) = (tracks, kernel ?? IKernel.For(tracks));
        (starts, counts) = (new int[tracks.Length + 1], new int[tracks.Length]);
        for (var track = 0; track < tracks.Length; track++)
        {
            starts[track + 1] = starts[track] + tracks[track].Capacity;
        }

        observations = new Placement[starts[^1]];
    }

    /// <summary>A track's observations, latest first.</summary>
    public ReadOnlySpan<Placement> this[int track] => observations.AsSpan(starts[track], counts[track]);

    /// <returns>The new chain's profit.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Replan(int track, float[] costs)
    {
        Work.Spend(tracks[track].Steps);
        var room = observations.AsSpan(starts[track], starts[track + 1] - starts[track]);
        counts[track] = kernel.Plan(tracks[track], costs, room, out var profit);
        return profit;
    }

    public void Clear() => Array.Clear(counts);

    public void Set(int track, ReadOnlySpan<Placement> chain)
    {
        chain.CopyTo(observations.AsSpan(starts[track]));
        counts[track] = chain.Length;
    }

    /// <summary>Takes over the chains of the same tracks.</summary>
    public void CopyFrom(Chains other)
    {
        other.observations.CopyTo(observations, 0);
        other.counts.CopyTo(counts, 0);
    }

    /// <summary>The chains and the pins together.</summary>
    public Placement[] ToSchedule(Placement[] pins)
    {
        var schedule = new List<Placement>(pins);
        for (var track = 0; track < tracks.Length; track++)
        {
            schedule.AddRange(this[track]);
        }

        return [.. schedule];
    }
}
