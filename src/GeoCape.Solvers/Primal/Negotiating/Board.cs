using System.Runtime.CompilerServices;
using GeoCape.Core;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Primal.Negotiating;

/// <summary>The cells that placed observations close to others, setups included, as costs for the kernel.</summary>
internal sealed class Board
{
    private readonly float closed;
    private readonly SearchSpace space;
    private readonly int groups;

    /// <summary>
    /// By a placed observation's group, then another's: the cells closed before its start and after its end.
    /// On another instrument that stretch is empty.
    /// </summary>
    private readonly (int Before, int After)[] margins;

    public Board(SearchSpace space)
    {
        var timeline = space.Timeline;
        (this.space, groups, Costs) = (space, timeline.Groups, new float[timeline.Cells]);
        (margins, closed) = (new (int, int)[groups * groups], space.Overwhelming);
        for (var pair = 0; pair < margins.Length; pair++)
        {
            var (placed, other) = Math.DivRem(pair, groups);
            Interruption.Poll();
            margins[pair] = timeline.InstrumentOf(placed) == timeline.InstrumentOf(other)
                ? (timeline.Setup(other, placed) - timeline.Tail(other), timeline.Setup(placed, other))
                : (0, -2 * Limits.Slots);
        }
    }

    public float[] Costs { get; }

    public void Clear() => Array.Clear(Costs);

    public bool IsFree(Track track, Placement observation) =>
        !Costs.AsSpan(track.Cell(observation), track.Rules.Occupancy[observation.Mode]).ContainsAnyExcept(0f);

    /// <summary>Places one scene's observations with a change of 1, or lifts them with −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark(ReadOnlySpan<Placement> observations, int change)
    {
        var timeline = space.Timeline;
        foreach (var observation in observations)
        {
            if (groups > 1)
            {
                Interruption.Poll();
            }

            var (placed, end) = (timeline.GroupOf(observation), space.Problem.End(observation));
            for (var group = 0; group < groups; group++)
            {
                var (before, after) = margins[(placed * groups) + group];
                var beyond = Math.Min(timeline.Slots, end + after);
                for (var slot = Math.Max(0, observation.Slot - before); slot < beyond; slot++)
                {
                    Costs[(group * timeline.Stride) + slot] += change * closed;
                }
            }
        }
    }
}
