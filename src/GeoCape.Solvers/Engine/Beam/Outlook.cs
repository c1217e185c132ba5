using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Beam;

/// <summary>What each track can still earn at the prices, given the time and its latest observation.</summary>
internal sealed class Outlook
{
    private readonly Track[] tracks;
    private readonly int[] offsets;
    private readonly float[] values;
    private readonly int first;

    /// <summary>
    /// Covers the times from <paramref name="first"/> to <paramref name="last"/>, after which nothing is earned.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outlook(PricedSpace priced, int first, int last)
    {
        (tracks, this.first) = (priced.Space.Tracks, first);
        offsets = new int[tracks.Length + 1];
        for (var index = 0; index < tracks.Length; index++)
        {
            offsets[index + 1] = offsets[index] + States(tracks[index]);
        }

        values = new float[(last - first + 1) * offsets[^1]];
        for (var index = 0; index < tracks.Length; index++)
        {
            Fill(index, priced.Scores[index].Backward);
        }
    }

    /// <summary>An observation's age matters up to the track's reach; all older ones are alike.</summary>
    public static int States(Track track) => (track.Rules.Reach + 2) * track.Rules.Modes;

    /// <summary>Everything that can be earned from a time on, by <see cref="State"/>.</summary>
    public ReadOnlySpan<float> At(int time) => values.AsSpan((time - first) * offsets[^1], offsets[^1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int State(int track, int age, int mode) =>
        Math.Min(offsets[track] + (age * tracks[track].Rules.Modes) + mode, offsets[track + 1] - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int index, double[] backward)
    {
        var (track, rules) = (tracks[index], tracks[index].Rules);
        var states = States(track);
        for (var time = track.First + track.Length - 1; time >= first; time--)
        {
            Interruption.Poll();
            var now = values.AsSpan(((time - first) * offsets[^1]) + offsets[index], states);
            var next = At(time + 1).Slice(offsets[index], states);
            next[rules.Modes..].CopyTo(now);
            next[^rules.Modes..].CopyTo(now[^rules.Modes..]);
            for (var to = 0; to < rules.Modes && time >= track.First; to++)
            {
                var ahead = backward[track.Node(time - track.First, to)];
                for (var from = 0; from < rules.Modes && ahead > double.NegativeInfinity; from++)
                {
                    for (var age = rules.Near[from]; age <= rules.Reach + 1; age++)
                    {
                        ref var value = ref now[(age * rules.Modes) + from];
                        var offset = time - track.First;
                        var gain = age <= offset ? track.PairGain(offset - age, from, offset, to) : 0;
                        value = float.MaxNative(value, (float)(ahead + gain));
                    }
                }
            }
        }
    }
}
