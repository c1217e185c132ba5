using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Space;

/// <summary>
/// A stretch of one scene's day that can be planned without regard to the rest: it ends at a pinned observation or
/// at a gap too long for any pair to span. A scene whose observations are counted has one track for all its day.
/// A node is a mode and a start, as an offset from <see cref="First"/>.
/// </summary>
internal sealed record Track
{
    public required int Scene { get; init; }

    public required ChainRules Rules { get; init; }

    public required Grades Grades { get; init; }

    /// <summary>The first cell of the scene's row in the <see cref="Timeline"/>.</summary>
    public required int Row { get; init; }

    public required int First { get; init; }

    public required int Length { get; init; }

    /// <summary>The nodes of the pinned observations, ascending. They cost nothing.</summary>
    public required int[] Pins { get; init; }

    /// <summary>What a pin earns: enough that no chain passes over it, or 0 where pins are only at the ends.</summary>
    public double PinBonus { get; init; }

    /// <summary>
    /// By node: negative infinity where no observation may start, as for pins. Elsewhere 0, or a bonus of
    /// at least 1 in a span where the chain must start one.
    /// </summary>
    public required float[] Mask { get; init; }

    /// <summary>The bonuses that every schedule collects, which a chain's profit is therefore less.</summary>
    public double Bonuses { get; init; }

    public int Stride => StrideFor(Length);

    /// <summary>The most observations that a chain can hold.</summary>
    public int Capacity => (Length / Rules.Nearest) + 1;

    public static int StrideFor(int length) => length + Timeline.Margin;

    public int Node(int offset, int mode) => (mode * Stride) + offset;

    public int Node(Placement observation) => Node(observation.Slot - First, observation.Mode);

    public bool IsFree(int offset, int mode) => Mask[Node(offset, mode)] > float.NegativeInfinity;

    public bool IsPin(int offset, int mode) => Array.BinarySearch(Pins, Node(offset, mode)) >= 0;

    public IEnumerable<Placement> FreeNodes() =>
        Enumerable.Range(0, Mask.Length).Where(node => Mask[node] > float.NegativeInfinity)
            .Select(node => At(node % Stride, node / Stride));

    public bool Spans(int slot) => (uint)(slot - First) < Length;

    public Placement At(int offset, int mode) => new(Scene, First + offset, mode);

    /// <summary>What two consecutive nodes gain as a pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PairGain(int fromOffset, int fromMode, int toOffset, int toMode) =>
        toOffset - fromOffset > Rules.Far ? 0 : Rules.Gains[toOffset - fromOffset] * Math.Min(
            Grades.QualityOf(Node(fromOffset, fromMode)), Grades.QualityOf(Node(toOffset, toMode)));

    /// <summary>What a free node gains by itself, before any quota.</summary>
    public double VisitGain(int node) => Grades.Visit > 0 ? Grades.Visit * Grades.QualityOf(node) : 0;

    /// <summary>What some free observations gain together with the pins. They must come latest first.</summary>
    public double GainOf(ReadOnlySpan<Placement> chain)
    {
        var nodes = new List<(int Offset, int Mode)>(chain.Length + Pins.Length);
        var gain = Grades.Quota(chain.Length + Pins.Length);
        foreach (var observation in chain)
        {
            nodes.Add((observation.Slot - First, observation.Mode));
            gain += VisitGain(Node(observation));
        }

        if (Pins.Length > 0)
        {
            nodes.AddRange(Pins.Select(pin => (pin % Stride, pin / Stride)));
            nodes.Sort(static (one, other) => other.Offset.CompareTo(one.Offset));
        }

        for (var at = 1; at < nodes.Count; at++)
        {
            gain += PairGain(nodes[at].Offset, nodes[at].Mode, nodes[at - 1].Offset, nodes[at - 1].Mode);
        }

        return gain;
    }
}
