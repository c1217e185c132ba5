using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Beam;

/// <summary>A track's latest observation. A state is one for each track, and then one for the instrument.</summary>
/// <param name="Slot">When it began; for the instrument, when it fell idle.</param>
/// <param name="Mode">Its mode; for the instrument, the group that it points at.</param>
internal readonly record struct Latest(int Slot, int Mode);

/// <summary>What the partial schedules at one time can do next.</summary>
internal sealed class Moment
{
    private readonly BeamTables tables;
    private readonly int time;
    private readonly Contenders[] contenders;
    private readonly float noise;
    private readonly Random random;
    private readonly List<int> active = [];
    private readonly List<(int Track, int Mode)> starts = [];
    private readonly List<(int Track, int Mode)> pins = [];
    private readonly List<(int Group, int End)> recent = [];
    private readonly float[] ahead;
    private readonly float dormant;
    private readonly int memory;

    public Moment(BeamTables tables, int time, Contenders[] contenders, float noise, Random random)
    {
        (this.tables, this.time, this.contenders, this.noise, this.random) = (tables, time, contenders, noise, random);
        ahead = new float[contenders.Length];
        memory = tables.Space.Timeline.Groups > 1 ? contenders.Length + tables.Space.Problem.Setups.Longest : 0;
        for (var index = 0; index < tables.Tracks.Length; index++)
        {
            var track = tables.Tracks[index];
            if (track.First > time + contenders.Length)
            {
                dormant += tables.Outlook.At(time)[tables.Outlook.State(index, 1_000_000, 0)];
            }
            else if (time < track.First + track.Length + memory)
            {
                active.Add(index);
            }

            for (var mode = 0; mode < track.Rules.Modes && track.Spans(time); mode++)
            {
                var offset = time - track.First;
                (track.IsFree(offset, mode) ? starts : track.IsPin(offset, mode) ? pins : null)?.Add((index, mode));
            }
        }
    }

    /// <summary>Equal for states with the same future, of which only the best is worth keeping.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Fingerprint(ReadOnlySpan<Latest> state)
    {
        var values = tables.Outlook.At(time);
        var hash = 0L;
        recent.Clear();
        foreach (var index in active)
        {
            var (slot, mode) = state[index];
            var at = tables.Outlook.State(index, time - slot, mode);
            if (time - slot < memory)
            {
                var end = tables.Space.Problem.End(new Placement(tables.Tracks[index].Scene, slot, mode));
                recent.Add((tables.GroupOf[index], end));
            }

            hash = (hash + (values[at] > 0 || time - slot < memory ? at + 1 : 0)) * 0x5851F42D4C957F2DL;
        }

        return hash;
    }

    /// <summary>Offers every next step of the state that was fingerprinted last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(Span<Latest> state, float gain, int parent)
    {
        var outlook = tables.Outlook;
        foreach (var (index, mode) in pins)
        {
            gain += PairGain(index, state[index], mode);
            state[index] = new Latest(time, mode);
        }

        foreach (var length in tables.Occupancies)
        {
            var values = outlook.At(time + length);
            var sum = dormant;
            foreach (var index in active)
            {
                sum += values[outlook.State(index, time + length - state[index].Slot, state[index].Mode)];
            }

            ahead[length] = sum;
        }

        var (idleSince, group) = state[^1];
        var afterIdling = ahead[1] + tables.TimeValue.After(time + 1, group, time + 1 - idleSince);
        Offer(1, afterIdling, new Step(gain, parent, time, -1, 0));
        foreach (var (index, mode) in starts)
        {
            var (rules, latest) = (tables.Tracks[index].Rules, state[index]);
            if (time - latest.Slot >= rules.Near[latest.Mode] && IsSetUp(tables.GroupOf[index]))
            {
                var length = rules.Occupancy[mode];
                var values = outlook.At(time + length);
                var change = values[outlook.State(index, length, mode)]
                    - values[outlook.State(index, time + length - latest.Slot, latest.Mode)];
                Offer(
                    length,
                    ahead[length] + change + tables.TimeValue.After(time + length, tables.GroupOf[index], 0),
                    new Step(gain + Earns(index, latest, mode), parent, time, (short)index, (short)mode));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float PairGain(int index, Latest latest, int mode) => tables.Tracks[index] is var track
        ? (float)track.PairGain(latest.Slot - track.First, latest.Mode, time - track.First, mode)
        : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Earns(int index, Latest latest, int mode) => tables.Tracks[index] is var track
        ? PairGain(index, latest, mode) + (float)track.VisitGain(track.Node(time - track.First, mode))
        : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSetUp(int group)
    {
        foreach (var (from, end) in recent)
        {
            if (time < end + tables.Setups[(from * tables.Space.Timeline.Groups) + group])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int length, float rest, Step step)
    {
        var target = contenders[(time + length) % contenders.Length];
        if (step.Gain + rest + noise > target.Threshold
            && step.Gain + rest + (noise * random.NextSingle()) is var promise && promise > target.Threshold)
        {
            target.Add(promise, step);
        }
    }
}
