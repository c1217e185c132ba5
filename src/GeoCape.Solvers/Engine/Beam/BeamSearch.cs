using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Beam;

/// <summary>
/// Builds schedules from morning to night, keeping at each time those whose gain so far plus the price bound on the
/// rest is highest. It packs observations without gaps and minds setups exactly, which negotiation does poorly.
/// </summary>
internal sealed class BeamSearch(BeamTables tables)
{
    /// <summary>The best schedule found; null when none could reach the floor, or the time ran out.</summary>
    /// <param name="width">How many partial schedules to keep at each time.</param>
    /// <param name="floor">The least gain of interest.</param>
    /// <param name="noise">The most that is added to a promise at random, in the tracks' unit.</param>
    /// <param name="random">The source of that noise.</param>
    /// <param name="isOver">Asked at each slot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Placement[]? Run(int width, double floor, float noise, Random random, Func<bool> isOver)
    {
        var ring = tables.Occupancies[^1] + 1;
        var contenders = new Contenders[ring];
        var states = new Latest[ring][];
        var least = (float)tables.Space.FromGain(floor) - 1e-3f;
        for (var slot = 0; slot < ring; slot++)
        {
            (contenders[slot], states[slot]) = (new Contenders(width), new Latest[width * (tables.Tracks.Length + 1)]);
            contenders[slot].Reset(least);
        }

        var (kept, seen, size) =
            (new List<Step>[tables.Last - tables.First + 1], new HashSet<long>(), tables.Tracks.Length + 1);
        contenders[tables.First % ring].Add(0, new Step(0, -1, 0, -1, 0));
        for (var time = tables.First; time <= tables.Last; time++)
        {
            if (isOver())
            {
                return null;
            }

            var moment = new Moment(tables, time, contenders, noise, random);
            var steps = kept[time - tables.First] = [];
            seen.Clear();
            foreach (var step in contenders[time % ring].Ranked())
            {
                var state = states[time % ring].AsSpan(steps.Count * size, size);
                var before = step.Parent < 0 ? default : states[step.Time % ring].AsSpan(step.Parent * size, size);
                Apply(step, before, state);
                if (seen.Add(moment.Fingerprint(state)))
                {
                    moment.Expand(state, step.Gain, steps.Count);
                    steps.Add(step);
                    if (steps.Count == width)
                    {
                        break;
                    }
                }
            }

            contenders[time % ring].Reset(least);
        }

        return kept[^1].Count > 0 ? TraceBack(kept) : null;
    }

    /// <summary>
    /// A state is each track's latest observation, and then the instrument's group and when it fell idle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(Step step, ReadOnlySpan<Latest> before, Span<Latest> state)
    {
        if (before.IsEmpty)
        {
            state.Fill(new Latest(-1_000_000, 0));
            return;
        }

        before.CopyTo(state);
        if (step.Track >= 0)
        {
            state[step.Track] = new Latest(step.Time, step.Mode);
            state[^1] = new Latest(
                step.Time + tables.Tracks[step.Track].Rules.Occupancy[step.Mode], tables.GroupOf[step.Track]);
        }
    }

    private Placement[] TraceBack(List<Step>[] kept)
    {
        var schedule = new List<Placement>(tables.Space.Pins);
        var last = kept[^1].MaxBy(end => end.Gain);
        for (var step = last; step.Parent >= 0; step = kept[step.Time - tables.First][step.Parent])
        {
            if (step.Track >= 0)
            {
                schedule.Add(new Placement(tables.Tracks[step.Track].Scene, step.Time, step.Mode));
            }
        }

        return [.. schedule];
    }
}
