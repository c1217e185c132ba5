using System.Runtime.CompilerServices;

namespace GeoCape.Solvers.Primal.Ordering;

/// <summary>
/// Random changes to an order. A good day repeats a cycle of scenes, and changing one turn of it spoils the pairs with
/// the turns on both sides, so half of the moves make the same change in several turns.
/// </summary>
internal sealed class Moves(Sequence sequence, int cycle, Random random)
{
    private readonly Job[] jobs = sequence.Jobs;
    private readonly Entry[] buffer = new Entry[(2 * sequence.Capacity) + 2];
    private ulong state = (ulong)random.NextInt64() | 1;

    private enum Move
    {
        Insert,
        Drop,
        Substitute,
        Delay,
        Rotate,
        Reverse,
        SwapEnds,
        ExchangeInTurns,
        InsertInTurns,
        DropInTurns,
    }

    /// <summary>Tries one, and keeps it by the rule of Metropolis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(double temperature)
    {
        const int Draws = 1 << 24;
        var chance = (Below(Draws) + 1f) / Draws;
        var least = temperature * MathF.Log(chance);
        var at = Below(sequence.Count + 1);
        var move = at == sequence.Count ? Move.Insert : Draw();
        return move switch
        {
            Move.Insert => Insert(at, least),
            Move.Drop or Move.Substitute or Move.Delay => ChangeOne(at, move, least),
            Move.Rotate or Move.Reverse or Move.SwapEnds => Reorder(at, move, least),
            _ => ChangeTurns(at, move, least),
        };
    }

    private Move Draw() => IsHeads() ? (Move)Below((int)Move.ExchangeInTurns) : Below(5) switch
    {
        < 2 => Move.ExchangeInTurns,
        < 4 => Move.InsertInTurns,
        _ => Move.DropInTurns,
    };

    private bool Insert(int at, double least)
    {
        var entries = sequence.Entries;
        var from = at > 0 ? entries[at - 1].Slot : 0;
        var to = at < entries.Length ? Math.Max(from, entries[at].Slot) : jobs[0].Next.Length - 1;
        var release = Below(4) == 0 ? from + Below(to - from + 1) : 0;
        return sequence.Replace(at, at, [new Entry(OpenJob(Math.Max(from, release)), release, to)], least);
    }

    private bool ChangeOne(int at, Move move, double least)
    {
        var entry = sequence.Entries[at];
        var shift = 1 + Below(1 + Below(jobs[entry.Job].Near));
        return sequence.Replace(at, at + 1, move switch
        {
            Move.Drop => [],
            Move.Substitute => [entry with { Job = OpenJob(entry.Slot) }],
            _ when entry.Release <= 0 => [entry with { Release = entry.Slot + shift }],
            _ when IsHeads() => [entry with { Release = 0 }],
            _ => [entry with { Release = entry.Slot + (IsHeads() ? shift : -shift) }],
        }, least);
    }

    /// <summary>Puts a few entries in another order. Releases stay in their places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Reorder(int first, Move move, double least)
    {
        var old = sequence.Entries[first..Math.Min(sequence.Count, first + 2 + Below(cycle))];
        var (turn, last) = (1 + Below(old.Length - 1), old.Length - 1);
        for (var at = 0; at <= last; at++)
        {
            var isMirrored = move == Move.Reverse || at == 0 || at == last;
            var from = move == Move.Rotate ? (at + turn) % old.Length : isMirrored ? last - at : at;
            buffer[at] = old[at] with { Job = old[from].Job };
        }

        return last > 0 && sequence.Replace(first, first + old.Length, buffer.AsSpan(0, old.Length), least);
    }

    /// <summary>
    /// Over a part of the day: exchanges two jobs, puts one beside another wherever that is, or drops one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ChangeTurns(int at, Move move, double least)
    {
        var entries = sequence.Entries;
        var one = entries[at].Job;
        var other =
            IsHeads() ? OpenJob(entries[at].Slot) : entries[Math.Min(entries.Length - 1, at + 1 + Below(cycle))].Job;
        var length = 2 + Below(IsHeads() ? 3 * cycle : Math.Min(entries.Length, 20 * cycle));
        var end = Math.Min(entries.Length, at + (IsHeads() ? length : cycle));
        var (first, count, isBefore) = (Math.Min(at, Math.Max(0, end - length)), 0, IsHeads());
        foreach (var entry in entries[first..end])
        {
            if (entry.Job != one && entry.Job != other)
            {
                buffer[count++] = entry;
            }
            else if (move == Move.ExchangeInTurns)
            {
                buffer[count++] = entry with { Job = entry.Job == one ? other : one };
            }
            else if (move == Move.InsertInTurns && entry.Job == one)
            {
                buffer[count++] = entry with { Job = isBefore ? other : one };
                buffer[count++] = new Entry(isBefore ? one : other);
            }
            else if (move == Move.DropInTurns && entry.Job != one)
            {
                buffer[count++] = entry;
            }
        }

        return (one != other || move == Move.DropInTurns)
            && sequence.Replace(first, end, buffer.AsSpan(0, count), least);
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

    private bool IsHeads() => Below(2) == 0;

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
