using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition.Rows;

namespace GeoCape.Solvers.Decomposition;

/// <summary>
/// Where each price is in a flat array of <i>cells</i>: first a line of slots for each setup group of each instrument,
/// and then the other <see cref="Rows"/>. With one instrument and no setups, a slot's cell is its number.
/// </summary>
internal sealed class Timeline
{
    /// <summary>Spare cells at the end of each line, so that a vector may read past the last slot.</summary>
    public const int Margin = 32;

    private readonly Problem problem;
    private readonly int[] tails;

    /// <param name="problem">The instance.</param>
    /// <param name="withSetups">False for the relaxation that ignores setups, which the certificate prices.</param>
    public Timeline(Problem problem, bool withSetups)
    {
        this.problem = problem;
        HasSetups = withSetups && problem.Setups.Longest > 0;
        Groups = HasSetups ? problem.Setups.GroupCount : Instruments;
        tails = HasSetups ? problem.Tails : new int[Groups];
        Slots = problem.Slots + tails.Max();
        Stride = ((Slots / Margin) + 2) * Margin;
        Rows = Row.All(problem);
        TermsOf = Rows.SelectMany((row, index) => row.Terms.Select(term => (index, term)))
            .ToLookup(entry => entry.term.Scene);
    }

    public bool HasSetups { get; }

    public int Instruments => problem.InstrumentCount;

    public int Groups { get; }

    /// <summary>Whether an instrument has several groups, and so must choose to which it sells a slot.</summary>
    public bool HasRoutes => Groups > Instruments;

    public int Slots { get; }

    public int Stride { get; }

    /// <summary>The rows that are not slots.</summary>
    public Row[] Rows { get; }

    /// <summary>By scene: its terms in those rows.</summary>
    public ILookup<int, (int Row, Term Term)> TermsOf { get; }

    /// <summary>The cell of the first of those rows.</summary>
    public int SlotCells => Groups * Stride;

    public int Cells => SlotCells + ((Rows.Length + Margin - 1) / Margin * Margin);

    public int GroupOf(int scene, int mode) =>
        HasSetups ? problem.Scenes[scene].Modes[mode].Group : problem.Scenes[scene].Modes[mode].Instrument;

    public int GroupOf(Placement observation) => GroupOf(observation.Scene, observation.Mode);

    /// <summary>An instrument's groups have consecutive numbers.</summary>
    public int InstrumentOf(int group) => HasSetups ? problem.Setups.InstrumentOf(group) : group;

    public int Setup(int from, int to) => HasSetups ? problem.Setups[from, to] : 0;

    /// <summary>
    /// The idle slots that follow an observation of a group whatever comes next; it pays for them too.
    /// </summary>
    public int Tail(int group) => tails[group];

    /// <summary>The starts that an observation rules out for one of some group and duration.</summary>
    /// <returns>Null for a group of another instrument.</returns>
    public SlotRange? Shadow(Placement observation, int group, int duration)
    {
        var own = GroupOf(observation);
        return InstrumentOf(own) != InstrumentOf(group) ? null : new SlotRange(
            observation.Slot - Setup(group, own) - duration + 1, problem.End(observation) + Setup(own, group) - 1);
    }
}
