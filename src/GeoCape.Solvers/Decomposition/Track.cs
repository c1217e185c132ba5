using System.Numerics;
using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Decomposition;

/// <summary>
/// A row's term within a track, from one offset to before another, with its weight in the row's unit.
/// </summary>
internal readonly record struct TrackTerm(int Row, int Cell, int Mode, int First, int End, double Weight)
{
    public bool Holds(int offset, int mode) => mode == Mode && offset >= First && offset < End;
}

/// <summary>
/// A block of the relaxation: a stretch of one scene's day that can be planned without regard to the rest: it ends at a
/// pinned observation or
/// at a gap too long for any pair to span. A scene whose observations are counted has one track for all its day.
/// A node is a mode and a start, as an offset from <see cref="First"/>.
/// </summary>
internal sealed record Track
{
    public required int Scene { get; init; }

    public required ChainRules Rules { get; init; }

    public required Grades Grades { get; init; }

    /// <summary>What its starts add to the rows that are not slots.</summary>
    public TrackTerm[] Terms { get; init; } = [];

    /// <summary>Those rows, each once.</summary>
    public int[] Rows { get; init; } = [];

    /// <summary>By node, where changes have a price: what a start saves or costs.</summary>
    public double[]? Changes { get; init; }

    /// <summary>About how many steps a kernel takes to plan it.</summary>
    public double Steps { get; init; }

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

    /// <summary>Whether a start costs anything but its slots.</summary>
    public bool HasCharges => Terms.Length > 0 || Changes is not null;

    public static int StrideFor(int length) => length + Timeline.Margin;

    public int Node(int offset, int mode) => (mode * Stride) + offset;

    public int Node(Placement observation) => Node(observation.Slot - First, observation.Mode);

    /// <summary>The cell of its first slot, for a mode.</summary>
    public int FirstCell(int mode) => Rules.Lines[mode] + First;

    /// <summary>The first of the cells that an observation pays for.</summary>
    public int Cell(Placement observation) => Rules.Lines[observation.Mode] + observation.Slot;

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
    public double VisitGain(int node) =>
        (Grades.Visit > 0 ? Grades.Visit * Grades.QualityOf(node) : 0) + (Changes?[node] ?? 0);

    /// <summary>Takes the rows' prices and the cost of changes off one mode's rewards, which go by offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Charge<TPrice, T>(int mode, TPrice[] prices, Span<T> rewards)
        where TPrice : INumberBase<TPrice>
        where T : INumberBase<T>
    {
        foreach (var term in Terms)
        {
            var cost = T.CreateTruncating(term.Weight * double.CreateTruncating(prices[term.Cell]));
            foreach (ref var reward in term.Mode == mode && cost != T.Zero ? rewards[term.First..term.End] : [])
            {
                reward -= cost;
            }
        }

        for (var offset = 0; Changes is not null && offset < Length; offset++)
        {
            rewards[offset] += T.CreateTruncating(Changes[Node(offset, mode)]);
        }
    }

    /// <summary>Adds a multiple of what some free observations weigh to each row's sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWeights(ReadOnlySpan<Placement> chain, double times, Span<double> byRow)
    {
        foreach (var term in Terms)
        {
            var (first, length, count) = (First + term.First, (uint)(term.End - term.First), 0);
            foreach (var observation in chain)
            {
                count += (uint)(observation.Slot - first) < length & observation.Mode == term.Mode ? 1 : 0;
            }

            byRow[term.Row] += count * times * term.Weight;
        }
    }

    /// <summary>What some free observations gain together with the pins. They must come latest first.</summary>
    public double GainOf(ReadOnlySpan<Placement> chain)
    {
        var count = chain.Length + Pins.Length;
        var nodes = count <= 128 ? stackalloc (int Offset, int Mode)[count] : new (int Offset, int Mode)[count];
        var gain = Grades.Quota(count);
        for (var at = 0; at < chain.Length; at++)
        {
            nodes[chain.Length - 1 - at] = (chain[at].Slot - First, chain[at].Mode);
            gain += VisitGain(Node(chain[at]));
        }

        for (var pin = 0; pin < Pins.Length; pin++)
        {
            nodes[chain.Length + pin] = (Pins[pin] % Stride, Pins[pin] / Stride);
        }

        nodes[..(Pins.Length > 0 ? count : 0)].Sort();
        for (var at = 1; at < count; at++)
        {
            gain += PairGain(nodes[at - 1].Offset, nodes[at - 1].Mode, nodes[at].Offset, nodes[at].Mode);
        }

        return gain;
    }
}
