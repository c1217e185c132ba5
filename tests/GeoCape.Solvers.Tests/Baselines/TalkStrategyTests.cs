using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Baselines;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Search;
using GeoCape.Solvers.Strategies;
using GeoCape.Solvers.Tests.Strategies;
using GeoCape.Testing;
using Google.OrTools.Sat;

namespace GeoCape.Solvers.Tests.Baselines;

public sealed class TalkStrategyTests : IDisposable
{
    private readonly SolverProcess native = new();

    public static TheoryData<string> All => ["interval", "time-indexed", "disjunctive", "energetic"];

    public void Dispose() => native.Dispose();

    [Theory]
    [InlineData("interval")]
    [InlineData("time-indexed")]
    [InlineData("disjunctive")]
    public void An_exact_model_alone_proves_every_reference_optimum(string strategy) =>
        Assert.All(Read("tiny"), instance =>
        {
            var result = SolveAlone(instance, strategy);
            Assert.Equal(StopReason.Optimal, result.StopReason);
            Assert.Equal(Repository.ReferenceGain(instance.Name), result.Gain, 1e-6);
        });

    /// <summary>It stops at the optimum: with modes, the proof takes far longer than finding the schedule.</summary>
    [Fact]
    public async Task Interval_alone_reaches_every_extended_reference_optimum()
    {
        foreach (var instance in Read("tiny-extended"))
        {
            var (problem, optimum) = (new Problem(instance), Repository.ReferenceGain(instance.Name));
            var options = new SolveOptions { Strategies = ["interval"], TimeLimit = TimeSpan.FromMinutes(10) };
            var search = new InstanceSearch(problem, options);
            using var stop = new CancellationTokenSource();
            var run = Task.Run(() => new LocalWorkers(problem, search).Run(1, stop.Token), CancellationToken.None);
            await Eventually.TrueAsync(
                $"{instance.Name} has its optimum", () => run.IsCompleted || search.Knowledge.Gain > optimum - 1e-6);
            await stop.CancelAsync();
            await run;
            Assert.Equal(optimum, search.Knowledge.Gain, 1e-6);
        }
    }

    [Fact]
    public void Energetic_never_bounds_below_a_reference_optimum() => Assert.All(Read("tiny"), instance =>
    {
        var result = SolveAlone(instance, "energetic", seconds: 1);
        Assert.Empty(result.Observations);
        Assert.InRange(result.Bound, Repository.ReferenceGain(instance.Name) - 1e-6, double.MaxValue);
    });

    [Fact]
    public void Energetic_sees_that_four_slots_hold_only_two_pairs()
    {
        var instance = new Instance
        {
            Name = "crowded",
            Gain = new GainRule(2, 3, 1, 1),
            Scenes = [.. "abc".Select(id => new Scene { Id = $"{id}", Windows = [new(0, 3)] })],
        };

        Assert.Equal(2, SolveAlone(instance, "energetic").Bound, 1e-9);
    }

    [Theory]
    [InlineData("interval", 80, 16)]
    [InlineData("time-indexed", 80, 16)]
    [InlineData("disjunctive", 80, 10)]
    public void An_exact_model_proves_the_optimum_of_plain_instances(string strategy, int count, int slots) =>
        Assert.All(Enumerable.Range(0, count), seed =>
            new StrategyTrial(RandomInstances.Plain(seed, slots: slots), native, strategy).Run(rounds: 1)
                .AssertProved());

    [Fact]
    public void Interval_proves_the_optimum_under_every_extension() => Assert.All(Enumerable.Range(0, 120), seed =>
        new StrategyTrial(RandomInstances.Extended(seed), native, "interval").Run(rounds: 1).AssertProved());

    [Theory]
    [InlineData("time-indexed")]
    [InlineData("disjunctive")]
    [InlineData("energetic")]
    public void A_relaxation_offers_no_infeasible_schedule_and_no_bound_below_the_optimum(string strategy) =>
        Assert.All(Enumerable.Range(0, 60), seed =>
        {
            var instance =
                seed % 4 == 0 ? RandomInstances.Plain(seed / 4, slots: 9) : RandomInstances.Extended(seed, slots: 9);
            var trial = new StrategyTrial(instance, native, strategy).Run(rounds: 1);
            Assert.Contains(trial.Search.Verdict, new StopReason?[] { StopReason.Optimal, StopReason.Exhausted });
        });

    [Theory]
    [InlineData("time-indexed")]
    [InlineData("disjunctive")]
    public void A_model_that_lacks_an_extension_says_why_it_gives_no_schedule(string strategy)
    {
        var instance = new Instance
        {
            Name = "slow",
            Gain = new GainRule(2, 3, 1, 1),
            Scenes = [.. "ab".Select(id => new Scene { Id = $"{id}", Windows = [new(0, 3)], Duration = 2 })],
        };

        var result = SolveAlone(instance, strategy);

        Assert.Empty(result.Observations);
        Assert.Matches($"^{strategy}.* durations.* only a bound", Assert.Single(result.Provenance.Notes));
    }

    /// <summary>
    /// Any schedule can be the incumbent, so this also shows that no row cuts one off or undervalues it.
    /// </summary>
    [Theory]
    [MemberData(nameof(All))]
    public void The_hint_is_a_whole_solution_worth_at_least_the_incumbent(string name)
    {
        var strategy = (TalkStrategy)StrategyCatalog.Find(name).Create();
        for (var seed = 0; seed < 100; seed++)
        {
            var problem = new Problem(StrategyTrial.Mixed(seed));
            var incumbent = RandomSchedule(problem, new Random(seed));
            var (request, scale, decode) = strategy.Build(problem, incumbent);

            var objective = request.SatModel is null
                ? CheckedObjective(request.Model, request.Hint)
                : ObjectiveOfFixedHint(request);
            Assert.InRange(scale.ToBound(objective) + 1e-12, ScheduleRules.Gain(problem, incumbent), double.MaxValue);
            Assert.Equal(incumbent, decode?.Invoke(request.Hint).OrderBy(one => one.Slot).ToArray() ?? incumbent);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_model_too_big_for_memory_declines_before_it_is_built(string strategy)
    {
        var instance = new Instance
        {
            Name = "huge",
            Gain = new GainRule(2, 50, 1, 0.5),
            Scenes = [.. Enumerable.Range(0, 40)
                .Select(index => new Scene { Id = $"s{index}", Windows = [new(0, 20_000)] })],
        };

        var result = SolveAlone(instance, strategy);

        Assert.Equal(StopReason.Exhausted, result.StopReason);
        Assert.Matches($"^{strategy} declined: .* GiB of memory", Assert.Single(result.Provenance.Notes));
    }

    private static IEnumerable<Instance> Read(string set) =>
        Directory.GetFiles(Repository.Benchmark(set)).Select(InstanceFile.Read);

    private static SolveResult SolveAlone(Instance instance, string strategy, int seconds = 600) =>
        Solver.Solve(instance,
            new SolveOptions { Strategies = [strategy], Threads = 1, TimeLimit = TimeSpan.FromSeconds(seconds) });

    private static Placement[] RandomSchedule(Problem problem, Random random)
    {
        var schedule = problem.Fixed.ToList();
        for (var tries = random.Next(80); tries > 0; tries--)
        {
            var scene = random.Next(problem.Scenes.Length);
            var added =
                new Placement(scene, random.Next(problem.Slots), random.Next(problem.Scenes[scene].Modes.Length));
            if (ScheduleRules.FindFault(problem, schedule.Append(added)) is null)
            {
                schedule.Add(added);
            }
        }

        return ScheduleRules.WithoutIsolated(problem, schedule);
    }

    private static double CheckedObjective(LinearModel model, double[] values)
    {
        Assert.Equal(model.VariableCount, values.Length);
        Assert.All(values,
            (value, variable) => Assert.InRange(value, model.Lower[variable] - 1e-7, model.Upper[variable] + 1e-7));
        for (var row = 0; row < model.RowCount; row++)
        {
            var sum = Enumerable.Range(model.RowStarts[row], model.RowStarts[row + 1] - model.RowStarts[row])
                .Sum(term => model.Coefficients[term] * values[model.Columns[term]]);
            Assert.InRange(sum, model.RowLower[row] - 1e-7, model.RowUpper[row] + 1e-7);
        }

        return model.Objective.Zip(values, (factor, value) => factor * value).Sum();
    }

    private double ObjectiveOfFixedHint(NativeRequest request)
    {
        Assert.Equal(CpModelProto.Parser.ParseFrom(request.SatModel).Variables.Count, request.Hint.Length);
        var objective = double.NaN;
        var pinned = request with
        {
            TimeLimit = TimeSpan.FromMinutes(1),
            Options = new Dictionary<string, string> { ["fix_variables_to_their_hinted_value"] = "true" },
            OnBound = bound => objective = bound,
        };
        Assert.Equal(NativeEnd.Optimal, native.Solve(pinned, CancellationToken.None));
        return objective;
    }
}
