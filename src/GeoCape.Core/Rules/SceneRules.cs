using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>A mode with its default filled in: the one mode of a scene that lists none has a null id.</summary>
/// <param name="Id">The mode's id.</param>
/// <param name="Duration">The slots that an observation occupies.</param>
/// <param name="Quality">The mode's own, without that of the slots.</param>
/// <param name="Instrument">By position in the instance.</param>
/// <param name="Group">The scene's index in the <see cref="SetupTable"/> on that instrument.</param>
/// <param name="Open">The scene's open slots within the mode's windows, less the instrument's blocked ones.</param>
internal readonly record struct ModeRules(
    string? Id, int Duration, double Quality, int Instrument, int Group, SlotRange[] Open);

/// <summary>Everything that binds one scene, with defaults resolved.</summary>
/// <param name="Id">The scene's id.</param>
/// <param name="Gain">The scene's own gain or the instance's.</param>
/// <param name="Modes">At least one.</param>
/// <param name="Group">Its first mode's.</param>
/// <param name="Open">The slots that are open to any mode: in a window, not blocked and not too early.</param>
/// <param name="Fixed">The scene's fixed observations, by slot.</param>
internal sealed record SceneRules(
    string Id, GainRule Gain, ModeRules[] Modes, int Group, SlotRange[] Open, Placement[] Fixed)
{
    private int? faintness;

    public required QualityMap Quality { get; init; }

    public required double VisitValue { get; init; }

    /// <summary>No visits and no value, where it can gain nothing.</summary>
    public required Quota Quota { get; init; }

    /// <summary><see cref="int.MaxValue"/> for any number.</summary>
    public required int MaxVisits { get; init; }

    public int OpenSlots { get; } = Open.Sum(range => range.Length);

    /// <summary>No chain has more observations, whatever <see cref="MaxVisits"/> says.</summary>
    public int Capacity { get; } = Room(Gain.MinSeparation, Open, Fixed);

    /// <summary>Whether its modes are on more than one instrument.</summary>
    public bool IsShared { get; } = Array.Exists(Modes, mode => mode.Instrument != Modes[0].Instrument);

    public bool IsLimited => MaxVisits < Capacity;

    /// <summary>Up to how many of its observations a chain must count; 0 where their number plays no part.</summary>
    public int Counts => IsLimited ? MaxVisits : Math.Min(Capacity, Quota.Visits);

    /// <summary>Whether it gains by pairs and modes alone.</summary>
    public bool IsPlain => !Quality.IsGraded && VisitValue == 0 && Quota.Visits == 0 && !IsLimited;

    /// <summary>The largest of its pair, visit and quota values.</summary>
    public double LargestValue => Math.Max(Gain.LargestValue, Math.Max(VisitValue, Quota.Value));

    /// <summary>
    /// How often its qualities can be doubled and stay below 1, where all are minute; else 0. The checker halves its
    /// pair and visit values as often, so that their products are not lost below its smallest unit.
    /// </summary>
    public int Faintness => faintness ??= BestQuality() is > 0 and < 1e-6 and var best ? -2 - Math.ILogB(best) : 0;

    /// <summary>The same as <see cref="LargestValue"/>, after that halving.</summary>
    public double LargestHalvedValue =>
        Math.Max(Math.ScaleB(Math.Max(Gain.LargestValue, VisitValue), -Faintness), Quota.Value);

    /// <summary>The largest value but the quota's, which is often huge to make it a must, unless that is all.</summary>
    public double UsualValue => Math.Max(Gain.LargestValue, VisitValue) is > 0 and var value ? value : Quota.Value;

    /// <summary>Its mode's quality times the lowest of the slots that it occupies.</summary>
    public double QualityOf(Placement observation) =>
        Modes[observation.Mode].Quality * Quality.Lowest(observation.Slot, Modes[observation.Mode].Duration);

    /// <summary>The gain of two consecutive observations that keep the minimum separation.</summary>
    public double PairGain(Placement first, Placement second) =>
        Gain.ValueAt(second.Slot - first.Slot) * Math.Min(QualityOf(first), QualityOf(second));

    /// <summary>What an observation gains by itself, after so many others of the scene.</summary>
    public double VisitGain(Placement observation, int earlier) =>
        (VisitValue > 0 ? VisitValue * QualityOf(observation) : 0) + (earlier < Quota.Visits ? Quota.Value : 0);

    /// <summary>Whether an observation that is not fixed lies wholly in open slots.</summary>
    public bool Fits(int slot, int mode) => SlotRange.Holds(Modes[mode].Open, slot, slot + Modes[mode].Duration - 1);

    /// <summary>The stretches of slots at which an observation in this mode may start.</summary>
    public IEnumerable<SlotRange> Starts(int mode) => SlotRange.Starts(Modes[mode].Open, Modes[mode].Duration);

    /// <summary>No observation has a higher quality.</summary>
    private double BestQuality()
    {
        SlotRange[] graded = [.. Quality.Stretches.Select(stretch => new SlotRange(stretch.First, stretch.Last))];
        var ofSlots = graded.Length == 0 || SlotRange.Subtract(Open, graded).Length > 0
            ? 1
            : Quality.Stretches.Max(stretch => stretch.Quality);
        return Fixed.Select(QualityOf).Append(ofSlots * Modes.Max(mode => mode.Quality)).Max();
    }

    private static int Room(int separation, SlotRange[] open, Placement[] pins)
    {
        var (count, next) = (pins.Length, 0L);
        foreach (var range in open)
        {
            next = Math.Max(next, range.First);
            var more = next > range.Last ? 0 : (int)((range.Last - next) / separation) + 1;
            (count, next) = (count + more, next + ((long)more * separation));
        }

        return count;
    }
}
