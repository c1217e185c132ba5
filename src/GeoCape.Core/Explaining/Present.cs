using GeoCape.Core.Model;
using GeoCape.Core.Replanning;

namespace GeoCape.Core.Explaining;

/// <summary>When a plan was made, which tells its kinds of fixed observation apart.</summary>
/// <param name="Now">What began before this slot is past.</param>
/// <param name="Earliest">What begins from now until this slot was too near to change.</param>
internal readonly record struct Present(int Now, int Earliest)
{
    /// <summary>The slots before the earliest, in words.</summary>
    public string Behind => Now < Earliest ? "past or frozen" : "past";

    public static Present Of(Instance instance) =>
        new(Math.Min(Derivation.MomentOf(instance) ?? int.MaxValue, instance.Earliest), instance.Earliest);

    /// <summary>Why an observation at this slot is fixed.</summary>
    public string KindOf(int slot) => slot < Now ? "past" : slot < Earliest ? "frozen" : "pinned";
}
