using System.Runtime.CompilerServices;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Primal.Ordering;

/// <summary>A scene in one of its modes: what an order is made of.</summary>
internal sealed class Job
{
    /// <param name="space">The space.</param>
    /// <param name="scene">Its index.</param>
    /// <param name="mode">Its index.</param>
    /// <param name="starts">Its free starts.</param>
    public Job(SearchSpace space, int scene, int mode, IEnumerable<int> starts)
    {
        var (rules, slots) = (space.Problem.Scenes[scene], space.Problem.Slots);
        (Scene, Mode, Duration, Visit) = (scene, mode, rules.Modes[mode].Duration, rules.VisitValue / space.Scale);
        (Instrument, Group) = (rules.Modes[mode].Instrument, rules.Modes[mode].Group);

        // On one instrument the order itself keeps a scene's observations from overlapping.
        Near = Math.Max(
            rules.Gain.MinSeparation, space.Timeline.Instruments > 1 ? rules.Modes.Max(way => way.Duration) : 0);
        Terms =
        [
            .. from entry in space.Timeline.TermsOf[scene]
               where entry.Term.Mode == mode
               select (entry.Row, entry.Term.Starts, entry.Term.Weight / space.Timeline.Rows[entry.Row].Unit),
        ];
        Changes = space.Problem.Changes is not { } changes ? null :
        [
            .. Enumerable.Range(0, slots)
                .Select(
                    slot => (changes.Holds(new Placement(scene, slot, mode)) ? 1 : -1) * changes.Cost / space.Scale),
        ];
        (QuotaValue, Pins) = (rules.Quota.Value / space.Scale,
            [.. space.Pins.Where(pin => pin.Scene == scene).OrderBy(pin => pin.Slot)]);
        (QuotaVisits, MostVisits) = (rules.Quota.Visits - Pins.Length, rules.MaxVisits - Pins.Length);
        PinQualities = Array.ConvertAll(Pins, rules.QualityOf);
        Gains = [.. Enumerable.Range(0, Math.Min(rules.Gain.MaxSeparation, slots) + 1)
            .Select(apart => rules.Gain.ValueAt(apart) / space.Scale)];
        (Next, Qualities) = (new int[slots], new double[slots]);
        rules.Quality.Fill(0, Duration, Qualities);
        Array.Fill(Next, int.MaxValue);
        foreach (var start in starts)
        {
            (Next[start], Qualities[start]) = (start, Qualities[start] * rules.Modes[mode].Quality);
        }

        for (var slot = slots - 2; slot >= 0; slot--)
        {
            Next[slot] = Math.Min(Next[slot], Next[slot + 1]);
        }
    }

    public int Scene { get; }

    public int Mode { get; }

    public int Instrument { get; }

    public int Group { get; }

    /// <summary>What its starts weigh in the rows that are not slots.</summary>
    public (int Row, SlotRange Starts, double Weight)[] Terms { get; }

    public int Duration { get; }

    public int Near { get; }

    /// <summary>How many free observations the scene may have.</summary>
    public int MostVisits { get; }

    /// <summary>By slot: the first free start from there on, or the largest integer.</summary>
    public int[] Next { get; }

    /// <summary>By free start.</summary>
    public double[] Qualities { get; }

    private double[] Gains { get; }

    private double[]? Changes { get; }

    private double Visit { get; }

    private int QuotaVisits { get; }

    private double QuotaValue { get; }

    private Placement[] Pins { get; }

    private double[] PinQualities { get; }

    /// <summary>What an observation adds to the pins and the scene's earlier ones, in the unit of the space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Adds(int slot, in Latest latest)
    {
        var quality = Qualities[slot];
        var own = (Visit * quality) + (latest.Visits < QuotaVisits ? QuotaValue : 0) + (Changes?[slot] ?? 0);
        return own + (Pins.Length == 0
            ? Pair(slot - latest.Slot, quality, latest.Quality)
            : AddsAmongPins(slot, quality, latest.Slot, latest.Quality));
    }

    /// <summary>Coming before a pin, it takes the place of the earlier observation in that pin's pair.</summary>
    private double AddsAmongPins(int slot, double quality, int before, double itsQuality)
    {
        var pin = 0;
        for (; pin < Pins.Length && Pins[pin].Slot < slot; pin++)
        {
            (before, itsQuality) = Pins[pin].Slot > before ? (Pins[pin].Slot, PinQualities[pin]) : (before, itsQuality);
        }

        return Pair(slot - before, quality, itsQuality) + (pin == Pins.Length ? 0
            : Pair(Pins[pin].Slot - slot, quality, PinQualities[pin])
                - Pair(Pins[pin].Slot - before, itsQuality, PinQualities[pin]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Pair(int apart, double one, double other) =>
        (uint)apart < Gains.Length ? Gains[apart] * double.MinNative(one, other) : 0;
}

/// <summary>A scene's latest free observation, and how many it has had.</summary>
internal readonly record struct Latest(int Slot, int Visits, double Quality)
{
    public static Latest None => new(-Core.Limits.Separation, 0, 0);
}
