using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Engine.Space;

/// <summary>
/// The instrument's time as the solvers price it: a row of slots for each setup group, one after another in a flat
/// array. Without setups there is one row, and a cell is a slot.
/// </summary>
internal sealed class Timeline
{
    /// <summary>Spare cells at the end of each row, so that a vector may read past the last slot.</summary>
    public const int Margin = 32;

    private readonly Problem problem;
    private readonly int[] tails;

    /// <param name="problem">The instance.</param>
    /// <param name="withSetups">False for the relaxation that ignores setups, which the certificate prices.</param>
    public Timeline(Problem problem, bool withSetups)
    {
        this.problem = problem;
        HasSetups = withSetups && problem.Setups.Longest > 0;
        Groups = HasSetups ? problem.Setups.GroupCount : 1;
        tails = HasSetups ? problem.Tails : [0];
        Slots = problem.Slots + tails.Max();
        Stride = ((Slots / Margin) + 2) * Margin;
    }

    public bool HasSetups { get; }

    public int Groups { get; }

    public int Slots { get; }

    public int Stride { get; }

    public int Cells => Groups * Stride;

    public int GroupOf(int scene) => HasSetups ? problem.Scenes[scene].Group : 0;

    public int Setup(int from, int to) => HasSetups ? problem.Setups[from, to] : 0;

    /// <summary>
    /// The idle slots that follow an observation of a group whatever comes next; it pays for them too.
    /// </summary>
    public int Tail(int group) => tails[group];

    /// <summary>The slots that an observation keeps a group out of, setups on both sides included.</summary>
    public (int First, int Last) Shadow(Placement placement, int group) => (
        Math.Max(0, placement.Slot - Setup(group, GroupOf(placement.Scene))),
        Math.Min(Slots, problem.End(placement) + Setup(GroupOf(placement.Scene), group)) - 1);
}
