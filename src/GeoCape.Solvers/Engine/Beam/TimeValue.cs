using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Beam;

/// <summary>What the instrument's remaining time is worth at the prices: the best route from a time on.</summary>
internal sealed class TimeValue
{
    /// <summary>Idle slots beyond so many are not told apart; the value only ranks partial schedules.</summary>
    private const int Idles = 4;

    private readonly float[] values;
    private readonly int groups;
    private readonly int first;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TimeValue(Timeline timeline, int[] setups, float[] prices, int first, int last)
    {
        (groups, this.first) = (timeline.Groups, first);
        values = new float[(last - first + 1) * groups * Idles];
        var selling = new float[(last - first + 1) * groups];
        for (var time = Math.Min(last, timeline.Slots) - 1; time >= first; time--)
        {
            for (var group = 0; group < groups; group++)
            {
                selling[((time - first) * groups) + group] = prices[(group * timeline.Stride) + time]
                    + After(time + 1, group, 0);
            }

            for (var state = 0; state < groups * Idles; state++)
            {
                var (from, idle) = Math.DivRem(state, Idles);
                var best = 0f;
                for (var to = 0; to < groups; to++)
                {
                    var wait = from == to || idle == Idles - 1
                        ? 0
                        : Math.Max(0, setups[(from * groups) + to] - timeline.Tail(from) - idle);
                    best = float.MaxNative(best, selling[((Math.Min(last, time + wait) - first) * groups) + to]);
                }

                values[((time - first) * groups * Idles) + state] = best;
            }
        }
    }

    /// <summary>
    /// The value from a time on, when the latest observation was of a group and ended so many slots before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float After(int time, int group, int idle) =>
        values[((((time - first) * groups) + group) * Idles) + Math.Min(idle, Idles - 1)];
}
