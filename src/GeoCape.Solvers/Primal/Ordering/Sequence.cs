using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Primal.Ordering;

/// <summary>A place in an order.</summary>
/// <param name="Job">Its index.</param>
/// <param name="Release">It starts no sooner, even if it could.</param>
/// <param name="Slot">When it starts; in a proposal, the slot up to which it may wait for a window.</param>
/// <param name="Total">What the order gains up to and with it.</param>
internal record struct Entry(int Job, int Release = 0, int Slot = 0, double Total = 0);

/// <summary>
/// A schedule as an order of jobs, each starting as early as it may. One that finds no room drops out, so every order
/// is feasible, and a change that saves a slot moves the whole rest of the day up.
/// </summary>
internal sealed class Sequence
{
    /// <summary>A proposal that is this far behind just after its change is not followed further.</summary>
    private const double Hopeless = 1.5;

    private readonly SearchSpace space;
    private readonly int[] setups;
    private readonly int groups;
    private readonly int longestSetup;
    private readonly int reach;
    private readonly Latest[] latest;

    /// <summary>By row that is no slot: how far the entries so far are past its limit.</summary>
    private readonly double[] excess;
    private readonly Entry[] entries;
    private readonly Entry[] proposed;

    /// <param name="space">One that it <see cref="Suits"/>.</param>
    public Sequence(SearchSpace space)
    {
        var (problem, free) = (space.Problem, FreeStarts.Of(space));
        (this.space, groups, longestSetup) = (space, problem.Setups.GroupCount, problem.Setups.Longest);
        Jobs =
        [
            .. from scene in space.Tracks.Select(track => track.Scene).Distinct()
               from mode in Enumerable.Range(0, problem.Scenes[scene].Modes.Length)
               let starts = free(scene, mode).SelectMany(range => Enumerable.Range(range.First, range.Length))
               select new Job(space, scene, mode, starts),
        ];
        Work.Spend((8.0 * Jobs.Length * problem.Slots) + (30.0 * groups * groups));
        setups = [.. Enumerable.Range(0, groups * groups).Select(pair => problem.Setups[pair / groups, pair % groups])];

        // With counts or rows, what an observation adds can depend on one that is long past. With several
        // instruments the order is not that of time.
        excess = new double[space.Limits.Length];
        var isLocal = excess is [] && problem.InstrumentCount == 1 && problem.Scenes.All(scene => scene.Counts == 0);
        reach = !isLocal ? problem.Slots
            : Math.Min(
                problem.Slots,
                space.Tracks.Max(track => track.Rules.Reach) + longestSetup + Jobs.Max(job => job.Duration));
        Capacity = problem.Slots * problem.InstrumentCount;
        (latest, entries, proposed) = (new Latest[problem.Scenes.Length], new Entry[Capacity], new Entry[Capacity]);
    }

    public Job[] Jobs { get; }

    public int Count { get; private set; }

    /// <summary>No order has more entries.</summary>
    public int Capacity { get; }

    /// <summary>The work that it has done, for its user to count.</summary>
    public long Steps { get; set; }

    public ReadOnlySpan<Entry> Entries => entries.AsSpan(0, Count);

    /// <summary>What it gains beyond the pins, in the unit of the space.</summary>
    public double Total => Count > 0 ? entries[Count - 1].Total : 0;

    public Placement[] Schedule =>
        [.. space.Pins, .. entries.Take(Count)
            .Select(entry => new Placement(Jobs[entry.Job].Scene, entry.Slot, Jobs[entry.Job].Mode))];

    public static bool Suits(SearchSpace space) => space.Tracks.Length > 0 && Traits.FitsOrder(space.Problem);

    /// <summary>
    /// Takes on a schedule, as far as it is feasible. Only an observation that starts later than it could keeps a
    /// release.
    /// </summary>
    public void Load(Placement[] schedule)
    {
        var jobs = Jobs.Index().ToDictionary(job => (job.Item.Scene, job.Item.Mode), job => job.Index);
        Entry[] order =
        [
            .. schedule.Except(space.Pins)
                .Where(at => jobs.TryGetValue((at.Scene, at.Mode), out var job) && Jobs[job].Next[at.Slot] == at.Slot)
                .OrderBy(at => at.Slot).Select(at => new Entry(jobs[(at.Scene, at.Mode)], at.Slot, at.Slot)),
        ];
        Replace(0, Count, order, double.NegativeInfinity);
        Array.Fill(latest, Latest.None);
        for (var at = 0; at < Count; at++)
        {
            var job = Jobs[entries[at].Job];
            entries[at].Release *= job.Next[Earliest(job, entries, at)] < entries[at].Slot ? 1 : 0;
            latest[job.Scene] = new Latest(entries[at].Slot, 0, 0);
        }
    }

    /// <summary>Puts other entries in the place of some, if the gain changes by at least so much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Replace(int first, int end, ReadOnlySpan<Entry> others, double least)
    {
        Steps += 60 + (2 * latest.Length) + (35 * (reach < space.Problem.Slots ? 15 + others.Length : Count));
        var (count, total) = (first, Rewind(first));
        foreach (var entry in others)
        {
            Place(entry, ref count, ref total);
        }

        // Once all that can matter starts when it did before, the rest of the day is as it was.
        var (old, sameSince) = (end, int.MaxValue);
        for (; old < Count && entries[old].Slot - reach <= sameSince; old++)
        {
            var isSame = Place(entries[old], ref count, ref total) == entries[old].Slot;
            sameSince = isSame ? Math.Min(sameSince, entries[old].Slot) : int.MaxValue;
            if (old > end + 3 && total - entries[old].Total < least - Hopeless)
            {
                return false;
            }
        }

        var change = total - (old > 0 ? entries[old - 1].Total : 0);
        if (change < least)
        {
            return false;
        }

        Array.Copy(entries, old, entries, count, Count - old);
        Array.Copy(proposed, first, entries, first, count - first);
        Count += count - old;
        for (var at = count; at < Count && change != 0; at++)
        {
            entries[at].Total += change;
        }

        return true;
    }

    /// <summary>Recalls each scene's latest observation before an entry.</summary>
    /// <returns>The gain so far.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Rewind(int first)
    {
        latest.AsSpan().Fill(Latest.None);
        for (var row = 0; row < excess.Length; row++)
        {
            excess[row] = -space.Limits[row];
        }

        for (var (at, slot) = (first - 1, int.MaxValue); at >= 0 && slot >= entries[first - 1].Slot - reach; at--)
        {
            var job = Jobs[entries[at].Job];
            slot = entries[at].Slot;
            ref var known = ref latest[job.Scene];
            known = known.Visits == 0 ? new Latest(slot, 1, job.Qualities[slot])
                : known with { Visits = known.Visits + 1 };
            proposed[at] = entries[at];
            _ = job.Terms.Length > 0 ? Weigh(job, slot) : 0;
        }

        return first > 0 ? entries[first - 1].Total : 0;
    }

    /// <returns>Its slot, or −1 where it drops out.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(in Entry entry, ref int count, ref double total)
    {
        var job = Jobs[entry.Job];
        var earliest = Math.Max(entry.Release, Earliest(job, proposed, count));
        var slot = earliest < job.Next.Length ? job.Next[earliest] : int.MaxValue;
        ref var known = ref latest[job.Scene];

        // Waiting long for a window would hold up all that follow.
        if (slot >= job.Next.Length || (slot - earliest > job.Near && slot > entry.Slot)
            || known.Visits >= job.MostVisits || (job.Terms.Length > 0 && Overspends(job, slot)))
        {
            return -1;
        }

        total += job.Adds(slot, known) - (job.Terms.Length > 0 ? Weigh(job, slot) : 0);
        known = new Latest(slot, known.Visits + 1, job.Qualities[slot]);
        proposed[count++] = new Entry(entry.Job, entry.Release, slot, total);
        return slot;
    }

    private bool Overspends(Job job, int slot)
    {
        foreach (var (row, starts, weight) in job.Terms)
        {
            if (slot >= starts.First && slot <= starts.Last && excess[row] + weight > 0
                && space.Timeline.Rows[row].IsHard)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds an observation to its rows.</summary>
    /// <returns>How much that adds to the penalties.</returns>
    private double Weigh(Job job, int slot)
    {
        var fines = 0.0;
        foreach (var (row, starts, weight) in job.Terms)
        {
            if (slot >= starts.First && slot <= starts.Last)
            {
                var change = Math.Max(0, excess[row] + weight) - Math.Max(0, excess[row]);
                excess[row] += weight;
                fines += change == 0 ? 0 : change * space.Penalties[row];
            }
        }

        return fines;
    }

    /// <summary>Setups bind every pair, so it looks back as far as the longest reaches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Earliest(Job job, Entry[] before, int count)
    {
        var earliest = Math.Max(0, latest[job.Scene].Slot + job.Near);
        for (var at = count - 1; at >= 0; at--)
        {
            var other = Jobs[before[at].Job];
            if (other.Instrument != job.Instrument)
            {
                continue;
            }

            earliest =
                Math.Max(earliest, before[at].Slot + other.Duration + setups[(other.Group * groups) + job.Group]);
            if (before[at].Slot + longestSetup <= earliest)
            {
                break;
            }
        }

        return earliest;
    }
}
