using System.Runtime.CompilerServices;

namespace GeoCape.Core.Rules;

/// <summary>The highest key among the entries from some slot on, where that slot only moves forwards.</summary>
internal sealed class SlidingBest
{
    /// <summary>
    /// From head to tail: slots rising and keys falling, since an older and lower entry can never win.
    /// </summary>
    private (int Slot, Int128 Key)[] entries = new (int, Int128)[16];
    private int head;
    private int tail;

    public void Clear() => head = tail = 0;

    /// <summary>Entries come nearly in order: only a longer observation arrives after later ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot, Int128 key)
    {
        var later = tail;
        while (later > head && entries[later - 1].Slot > slot)
        {
            later--;
        }

        if (later < tail && entries[later].Key >= key)
        {
            return;
        }

        var at = later;
        while (at > head && entries[at - 1].Key <= key)
        {
            at--;
        }

        if (later < tail || tail == entries.Length)
        {
            Shift(later, at + 1);
        }

        (entries[at], tail) = ((slot, key), at + 1 + tail - later);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Int128 From(int slot)
    {
        while (head < tail && entries[head].Slot < slot)
        {
            head++;
        }

        return head < tail ? entries[head].Key : FixedPoint.None;
    }

    private void Shift(int from, int to)
    {
        if (tail == entries.Length)
        {
            Array.Resize(ref entries, 2 * tail);
        }

        Array.Copy(entries, from, entries, to, tail - from);
    }
}
