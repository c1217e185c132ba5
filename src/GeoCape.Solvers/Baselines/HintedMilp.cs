using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Baselines;

/// <summary>
/// A MILP under construction, in which every variable is made with its value in the incumbent.
/// The talk's MILPs know none of the extensions, so they see the relaxation in which an observation takes only its
/// first slot, has the scene's best quality and needs no setup, and a fixed observation is merely allowed.
/// </summary>
internal sealed class HintedMilp(Problem problem, Placement[] incumbent, NativeEngine engine)
{
    private readonly LinearModel model = new();
    private readonly List<double> hint = [];
    private readonly ILookup<int, int> incumbentSlots = incumbent.ToLookup(one => one.Scene, one => one.Slot);

    public GainScale Scale { get; } = new(problem, engine, SceneStarts.ObjectiveTerms(problem));

    /// <summary>
    /// What a solver takes for a model of this size, once presolve and the first cuts have made their copies.
    /// </summary>
    public static double Bytes(double variables, double terms) => (1000 * variables) + (400 * terms);

    public int[] IncumbentSlots(SceneStarts scene) => [.. incumbentSlots[scene.Index]];

    /// <summary>A value of a scene's gain rule in the objective's units, at the scene's best quality.</summary>
    public double Units(SceneStarts scene, double value) =>
        Scale.ToUnits(value * scene.Rules.Modes.Max(mode => mode.Quality));

    public int Binary(bool hinted, double objective = 0) => Integer(0, 1, hinted ? 1 : 0, objective);

    public int Integer(int lower, int upper, int hinted, double objective = 0)
    {
        hint.Add(hinted);
        return model.AddVariable(lower, upper, objective, isInteger: true);
    }

    public void AtMost(double limit, params IEnumerable<(int Variable, double Factor)> terms) =>
        Row(double.NegativeInfinity, limit, terms);

    public void AtLeast(double limit, params IEnumerable<(int Variable, double Factor)> terms) =>
        Row(limit, double.PositiveInfinity, terms);

    public void Exactly(double value, params IEnumerable<(int Variable, double Factor)> terms) =>
        Row(value, value, terms);

    /// <summary>At most so many of these binaries are 1; no row is added where that always holds.</summary>
    public void Limit(int most, IReadOnlyCollection<int> binaries)
    {
        if (binaries.Count > most)
        {
            AtMost(most, binaries.Select(binary => (binary, 1.0)));
        }
    }

    /// <param name="decode">Reads a solution; it is used only where the relaxation leaves nothing out.</param>
    public TalkModel Finish(Func<double[], Placement[]>? decode)
    {
        var isPlain = problem.Fixed.Length == 0 && problem.Setups.Longest == 0
            && problem.Scenes.All(scene => scene.Modes is [{ Duration: 1 }]);
        var request = new NativeRequest(engine, model, default, 0) { Hint = [.. hint] };
        return isPlain || decode is null
            ? new TalkModel(request, Scale, decode)
            : new TalkModel(request, Scale, null)
            {
                Shortfall = "it cannot schedule durations, modes, setups or fixed observations, and gives only a bound",
            };
    }

    private void Row(double lower, double upper, IEnumerable<(int Variable, double Factor)> terms)
    {
        foreach (var (variable, factor) in terms)
        {
            if (factor != 0)
            {
                model.AddTerm(variable, factor);
            }
        }

        model.EndRow(lower, upper);
    }
}
