using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>A mode with its default filled in: the one mode of a scene that lists none has a null id.</summary>
internal readonly record struct ModeRules(string? Id, int Duration, double Quality);

/// <summary>Everything that binds one scene, with defaults resolved.</summary>
/// <param name="Id">The scene's id.</param>
/// <param name="Gain">The scene's own gain or the instance's.</param>
/// <param name="Modes">At least one.</param>
/// <param name="Group">The scene's index in the <see cref="SetupTable"/>.</param>
/// <param name="Open">The merged windows, less blocked slots and those before the earliest.</param>
/// <param name="Fixed">The scene's fixed observations, by slot.</param>
internal sealed record SceneRules(
    string Id, GainRule Gain, ModeRules[] Modes, int Group, SlotRange[] Open, Placement[] Fixed)
{
    /// <summary>The gain of two consecutive observations that keep the minimum separation.</summary>
    public double PairGain(int separation, int firstMode, int secondMode) =>
        Gain.ValueAt(separation) * Math.Min(Modes[firstMode].Quality, Modes[secondMode].Quality);

    /// <summary>Whether an observation that is not fixed lies wholly in open slots.</summary>
    public bool Fits(int slot, int mode)
    {
        var at = SlotRange.FirstReaching(Open, slot);
        return at < Open.Length && Open[at].First <= slot && slot + Modes[mode].Duration - 1 <= Open[at].Last;
    }

    /// <summary>The stretches of slots at which an observation in this mode may start.</summary>
    public IEnumerable<SlotRange> Starts(int mode) => Open
        .Where(range => range.Length >= Modes[mode].Duration)
        .Select(range => range with { Last = range.Last - Modes[mode].Duration + 1 });
}
