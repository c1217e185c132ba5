using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Tests.Mip.Native;

public sealed class EngineTests : IDisposable
{
    private readonly SolverProcess solver = new();
    private readonly List<double> bounds = [];
    private readonly List<double> values = [];

    public static TheoryData<string> Engines => [.. Enum.GetNames<NativeEngine>()];

    public void Dispose() => solver.Dispose();

    [Theory]
    [MemberData(nameof(Engines))]
    public void Bounds_fall_to_the_optimum_with_its_offset_whatever_the_hint(string engine)
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var model = Knapsacks.Make(seed, 13, 3);
            var optimum = Knapsacks.Optimum(model);
            double[][] hints =
            [
                null,
                new double[13],
                [.. Enumerable.Repeat(1.0, 13)],
                [.. Enumerable.Range(0, 13).Select(item => item < 6 ? 0 : 0.4)],
            ];

            Assert.Equal(NativeEnd.Optimal, Solve(Request(engine, model) with { Hint = hints[seed % 4] }));
            Assert.Equal(optimum, values[^1], 1e-5);
            Assert.Equal(optimum, bounds[^1], 1e-5);
            Assert.Equal(bounds.OrderDescending(), bounds);
            Assert.Equal(values.Order(), values);
            Assert.True(double.IsFinite(values[0]));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_solve_cut_short_reports_no_bound_below_a_known_solution(string engine)
    {
        var model = Knapsacks.Make(1, 200, 30);
        model.Offset = 1000;
        var request =
            Request(engine, model) with { ShouldStop = () => bounds.Count > 0 && values.Any(value => value > 2000) };
        Assert.Equal(NativeEnd.Unfinished, Solve(request));
        var known = values[^1];
        Assert.All(bounds, bound => Assert.True(bound > known));

        foreach (var milliseconds in new[] { 0.001, 0.3, 2, 10, 40 })
        {
            request = Request(engine, model)
                with
            { TimeLimit = TimeSpan.FromMilliseconds(milliseconds), Hint = new double[200] };
            Assert.Equal(NativeEnd.Unfinished, Solve(request));
            Assert.All(bounds, bound => Assert.True(bound > known));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Empty_free_and_infeasible_models_are_told_apart(string engine)
    {
        var model = new LinearModel { Offset = 2.5 };
        Assert.Equal(NativeEnd.Optimal, Solve(Request(engine, model)));
        Assert.Equal([2.5], bounds);

        model.AddBinary();
        Assert.Equal(NativeEnd.Optimal, Solve(Request(engine, model)));
        Assert.Equal([2.5], bounds);

        model.AddTerm(model.AddBinary(3), 2);
        model.EndRow(1, 1);
        Assert.Equal(NativeEnd.Infeasible, Solve(Request(engine, model)));
        Assert.Empty(values);
    }

    [Fact]
    public void A_linear_programme_reports_its_optimum_as_its_bound()
    {
        var model = new LinearModel { Offset = -10 };
        model.AddTerm(model.AddVariable(0, 1, 3, isInteger: false), 2);
        model.AddTerm(model.AddVariable(0, 1, 1, isInteger: false), 2);
        model.EndRow(double.NegativeInfinity, 3);

        Assert.Equal(NativeEnd.Optimal, Solve(Request("Highs", model)));
        Assert.Equal(-6.5, Assert.Single(bounds), 1e-9);
    }

    [Theory]
    [InlineData("Highs", "output_flag")]
    [InlineData("CpSat", "log_search_progress")]
    public void What_an_engine_prints_does_not_disturb_the_replies(string engine, string option)
    {
        var model = Knapsacks.Make(3, 10, 2);
        Solve(Request(engine, model) with { Options = new Dictionary<string, string> { [option] = "true" } });
        Assert.Equal(Knapsacks.Optimum(model), bounds[^1], 1e-5);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void An_unknown_option_costs_one_solve(string engine)
    {
        var request = Request(engine, Knapsacks.Make(3, 10, 2));
        var faulty = request with { Options = new Dictionary<string, string> { ["no_such_option"] = "1" } };

        Assert.Throws<SolverCrashException>(() => Solve(faulty));
        Assert.Equal(NativeEnd.Optimal, Solve(request));
    }

    private NativeRequest Request(string engine, LinearModel model) =>
        new(Enum.Parse<NativeEngine>(engine), model, TimeSpan.FromMinutes(1), Seed: 1)
        {
            OnBound = bounds.Add,
            OnSolution = solution => values.Add(Knapsacks.ValueOf(model, solution)),
        };

    private NativeEnd Solve(NativeRequest request)
    {
        bounds.Clear();
        values.Clear();
        return solver.Solve(request, CancellationToken.None);
    }
}
