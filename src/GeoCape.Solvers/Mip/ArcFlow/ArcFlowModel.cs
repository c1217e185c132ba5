using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Mip.ArcFlow;

/// <summary>
/// A space as an integer programme. Each track sends one unit of flow along an idle line, leaving it for runs of
/// observations joined by valued arcs; each cell holds one observation at most. Its LP bound is the best price bound.
/// </summary>
internal sealed class ArcFlowModel
{
    private readonly List<(int Variable, Placement Observation)> observations = [];
    private readonly List<TrackFlow> flows = [];
    private readonly SideRows sideRows;

    private ArcFlowModel(SearchSpace space, ReducedCosts? priced, double slack, int mostVariables)
    {
        Space = space;
        Model.Offset = space.Constant;
        for (var index = 0; index < space.Tracks.Length; index++)
        {
            var flow = new TrackFlow(space.Tracks[index], priced?.Scores[index], slack);
            flow.AddTo(Model, space.Scale, mostVariables);
            observations.AddRange(flow.Observations);
            flows.Add(flow);
        }

        if (observations.Sum(node => (long)space.Problem.End(node.Observation) - node.Observation.Slot)
            > (long)SetupRows.TermsPerVariable * mostVariables)
        {
            throw new TooLargeException("its observations are too long for the arc-flow model");
        }

        // Without routes the bound is lowered by the whole price of a cell left empty.
        var required = space.Timeline.HasRoutes ? null : priced?.Prices;
        CapacityRows.Add(Model, space, observations, cell => required?[cell] > slack);
        SetupRows.Add(Model, space, observations, mostVariables);
        sideRows = new SideRows(Model, space, observations);
    }

    public SearchSpace Space { get; }

    public LinearModel Model { get; } = new();

    /// <summary>The variable that says whether each observation is made.</summary>
    public IReadOnlyList<(int Variable, Placement Observation)> Observations => observations;

    /// <summary>Every schedule of the instance.</summary>
    /// <exception cref="TooLargeException">It would have more variables than allowed.</exception>
    public static ArcFlowModel Whole(Problem problem, int mostVariables = 20_000_000) =>
        new(SearchSpace.Whole(problem), null, double.PositiveInfinity, mostVariables);

    /// <summary>Every schedule of the space that gains the target, and some that do not.</summary>
    /// <returns>Null when the model would have more variables than allowed.</returns>
    public static ArcFlowModel? Reaching(ReducedCosts priced, double target, int mostVariables)
    {
        try
        {
            return new(priced.Space, priced, priced.Slack(target), mostVariables);
        }
        catch (TooLargeException)
        {
            return null;
        }
    }

    public Placement[] ToSchedule(double[] values) =>
        [.. Space.Pins, .. observations.Where(node => values[node.Variable] > 0.5).Select(node => node.Observation)];

    /// <summary>A schedule as a value for each variable; null when the model does not hold it.</summary>
    public double[]? ToValues(Placement[] schedule)
    {
        var values = new double[Model.VariableCount];
        var byScene = schedule.OrderBy(observation => observation.Slot).ToLookup(observation => observation.Scene);
        return flows.TrueForAll(flow => flow.TrySet(byScene[flow.Track.Scene], values))
            ? sideRows.Complete(values)
            : null;
    }
}
