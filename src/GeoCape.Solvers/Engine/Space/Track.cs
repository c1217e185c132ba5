using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Space;

/// <summary>
/// A stretch of one scene's day that can be planned without regard to the rest: it ends at a pinned observation or
/// at a gap too long for any pair to span. A node is a mode and a start, as an offset from <see cref="First"/>.
/// </summary>
internal sealed record Track
{
    public required int Scene { get; init; }

    public required ChainRules Rules { get; init; }

    /// <summary>The first cell of the scene's row in the <see cref="Timeline"/>.</summary>
    public required int Row { get; init; }

    public required int First { get; init; }

    public required int Length { get; init; }

    /// <summary>The mode of the pinned observation at offset 0, or −1. A pin is a node that costs nothing.</summary>
    public required int HeadMode { get; init; }

    /// <summary>The mode of the pinned observation at the last offset, or −1.</summary>
    public required int TailMode { get; init; }

    /// <summary>By <see cref="Node"/>: 0 where an observation may start, else negative infinity, as for pins.</summary>
    public required float[] Mask { get; init; }

    public int Stride => StrideFor(Length);

    /// <summary>The most observations that a chain can hold.</summary>
    public int Capacity => (Length / Rules.Nearest) + 1;

    public static int StrideFor(int length) => length + Timeline.Margin;

    public int Node(int offset, int mode) => (mode * Stride) + offset;

    public bool IsFree(int offset, int mode) => Mask[Node(offset, mode)] == 0;

    public bool IsPin(int offset, int mode) =>
        (offset == 0 && mode == HeadMode) || (offset == Length - 1 && mode == TailMode);

    public IEnumerable<Placement> FreeNodes() =>
        Enumerable.Range(0, Mask.Length).Where(node => Mask[node] == 0)
            .Select(node => At(node % Stride, node / Stride));

    public bool Spans(int slot) => (uint)(slot - First) < Length;

    public Placement At(int offset, int mode) => new(Scene, First + offset, mode);
}
