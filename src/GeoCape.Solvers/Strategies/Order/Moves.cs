using System.Runtime.CompilerServices;

namespace GeoCape.Solvers.Strategies.Order;

/// <summary>
/// Random changes to an order. A good day repeats a cycle of scenes, and changing one turn of it spoils the pairs with
/// the turns on both sides, so half of the moves make the same change in several turns.
/// </summary>
internal sealed class Moves(Sequence sequence, int cycle, Random random)
{
    private readonly Job[] jobs = sequence.Jobs;
    private readonly Entry[] buffer = new Entry[(2 * sequence.Jobs[0].Next.Length) + 2];
    private ulong state = (ulong)random.NextInt64() | 1;

    /// <summary>Tries one, and keeps it by the rule of Metropolis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(double temperature)
    {
        var (order, least) = (sequence.Entries.Length, temperature * MathF.Log((Below(1 << 24) + 1f) / (1 << 24)));
        var (at, kind) = (Below(order + 1), Below(14));
        return at == order || kind == 0 ? Insert(at, least)
            : kind < 4 ? ChangeOne(at, kind, least)
            : kind < 7 ? Shuffle(at, kind, least)
            : ChangeTurns(at, Below(5), least);
    }

    private bool Insert(int at, double least)
    {
        var entries = sequence.Entries;
        var from = at > 0 ? entries[at - 1].Slot : 0;
        var to = at < entries.Length ? entries[at].Slot : jobs[0].Next.Length - 1;
        var release = Below(4) == 0 ? from + Below(to - from + 1) : 0;
        return sequence.Replace(at, at, [new Entry(OpenJob(Math.Max(from, release)), release, to)], least);
    }

    private bool ChangeOne(int at, int kind, double least)
    {
        var entry = sequence.Entries[at];
        var shift = (1 + Below(1 + Below(jobs[entry.Job].Near))) * (Below(2) == 0 ? 1 : -1);
        return sequence.Replace(at, at + 1, kind switch
        {
            1 => [],
            2 => [entry with { Job = OpenJob(entry.Slot) }],
            _ when entry.Release <= 0 => [entry with { Release = entry.Slot + Math.Abs(shift) }],
            _ => [entry with { Release = Below(2) == 0 ? 0 : entry.Slot + shift }],
        }, least);
    }

    /// <summary>
    /// Swaps the ends of a few entries, rotates them or reverses them. Releases stay in their places.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shuffle(int first, int kind, double least)
    {
        var old = sequence.Entries[first..Math.Min(sequence.Count, first + 2 + Below(cycle))];
        var (turn, last) = (1 + Below(old.Length - 1), old.Length - 1);
        for (var at = 0; at <= last; at++)
        {
            var from = kind == 4 ? (at + turn) % old.Length : kind == 5 || at == 0 || at == last ? last - at : at;
            buffer[at] = old[at] with { Job = old[from].Job };
        }

        return last > 0 && sequence.Replace(first, first + old.Length, buffer.AsSpan(0, old.Length), least);
    }

    /// <summary>
    /// Over a part of the day: exchanges two jobs, puts one beside another wherever that is, or drops one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ChangeTurns(int at, int kind, double least)
    {
        var entries = sequence.Entries;
        var one = entries[at].Job;
        var other = kind % 2 == 0 ? OpenJob(entries[at].Slot)
            : entries[Math.Min(entries.Length - 1, at + 1 + Below(cycle))].Job;
        var length = 2 + Below(Below(2) == 0 ? 3 * cycle : Math.Min(entries.Length, 20 * cycle));
        var end = Math.Min(entries.Length, at + (Below(2) == 0 ? length : cycle));
        var (first, count, isBefore) = (Math.Min(at, Math.Max(0, end - length)), 0, Below(2) == 0);
        foreach (var entry in entries[first..end])
        {
            if (entry.Job != one && entry.Job != other)
            {
                buffer[count++] = entry;
            }
            else if (kind < 2)
            {
                buffer[count++] = entry with { Job = one + other - entry.Job };
            }
            else if (kind < 4 && entry.Job == one)
            {
                buffer[count++] = entry with { Job = isBefore ? other : one };
                buffer[count++] = new Entry(isBefore ? one : other);
            }
            else if (kind == 4 && entry.Job != one)
            {
                buffer[count++] = entry;
            }
        }

        return (one != other || kind == 4) && sequence.Replace(first, end, buffer.AsSpan(0, count), least);
    }

    /// <summary>A job that can start soon after a slot, if a few draws find one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OpenJob(int slot)
    {
        var job = Below(jobs.Length);
        for (var draws = 0; draws < 8 && jobs[job].Next[slot] - slot > jobs[job].Near / 2; draws++)
        {
            job = Below(jobs.Length);
        }

        return job;
    }

    /// <summary>Xorshift: a seeded <see cref="Random"/> would take most of a move's time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Below(int limit)
    {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        return (int)(((state >> 32) * (ulong)limit) >> 32);
    }
}
