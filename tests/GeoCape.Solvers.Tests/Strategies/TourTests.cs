using System.Text;
using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Dual.Tours;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Strategies;

/// <summary>
/// No tour that the checkers accept bounds below the optimum, and the search finds tours that bound well.
/// </summary>
public sealed class TourTests
{
    [Fact]
    public void No_schedule_pays_more_than_the_best_tour_earns()
    {
        var (random, remembering) = (new Random(0), 0);
        foreach (var instance in RandomTours.Instances(80))
        {
            var problem = new Problem(instance);
            var schedules = Exhaustive.Schedules(instance).Take(3000)
                .Select(found => Array.ConvertAll(found.Schedule, seen => problem.ToPlacement(seen).Value)).ToList();
            foreach (var tour in ValidTours(problem, random).Take(20))
            {
                // Paying for one schedule alone shows at once if the memory rules it out.
                var schedule = schedules.Where(_ => random.Next(20) == 0).Append([]).MaxBy(found => found.Length);
                Int128[][][] prices =
                    [.. problem.Scenes.Select((scene, index) => scene.Modes.Select((_, mode) => Enumerable
                    .Range(0, problem.Slots).Select(slot => (Int128)(schedule.Contains(new(index, slot, mode)) ? 1 : 0))
                    .ToArray()).ToArray())];

                Assert.Equal(schedule.Length, BestTour.Earnings(problem, tour.Stretches, prices, default));
                remembering += tour.Stretches.Any(stretch => stretch.Remembers.Any(others => others.Length > 0))
                    ? 1 : 0;
            }
        }

        Assert.InRange(remembering, 300, int.MaxValue);
    }

    [Fact]
    public void Both_checkers_agree_on_any_tours_and_stay_above_the_optimum()
    {
        var random = new Random(1);
        var claims = RandomTours.Instances(300).Select(instance =>
        {
            var problem = new Problem(instance);
            Tour[] tours = [.. ValidTours(problem, random).Take(random.Next(1, 4))];
            tours[0] = random.Next(3) == 0 ? RandomTours.Draw(problem, random) : tours[0];
            return (Instance: instance, Result: Claim(instance, tours));
        }).ToList();

        Assert.All(claims.Zip(SecondChecker.Run(claims)), both =>
        {
            var ((instance, result), second) = both;
            var report = ResultChecker.Check(instance, Saved(instance, result));
            Assert.Equal(report.IsValid, second.Bound is not null);
            if (report.IsValid)
            {
                Assert.False(Verdicts.IsBelow(report.CertifiedBound.Value, Exhaustive.ExactOptimum(instance)),
                    instance.Name);
                Assert.Equal(report.CertifiedBound.Value, second.Bound.Value, 1e-6 * report.CertifiedBound.Value);
            }
        });
    }

    [Fact]
    public void Absurd_prices_give_a_valid_bound()
    {
        var random = new Random(2);
        foreach (var instance in RandomTours.Instances(300))
        {
            var problem = new Problem(instance);
            Tour[] tours = [.. ValidTours(problem, random).Take(Tour.MostTours).Select(tour => tour with
            {
                Prices = Array.ConvertAll(tour.Prices, _ => Array.ConvertAll(
                    RandomInstances.AbsurdPrices(random, 12), price => random.Next(2) == 0 ? price : -price)),
            })];

            Assert.False(Verdicts.IsBelow(Certificate.UnroundedBound(problem, [[]], [], tours),
                Exhaustive.ExactOptimum(instance)));
        }
    }

    [Fact]
    public void The_search_s_estimate_is_the_checkers_bound_at_the_root_and_at_a_leaf()
    {
        var (random, found) = (new Random(3), new List<(Instance Instance, SolveResult Result)>());
        foreach (var instance in RandomTours.Instances(100))
        {
            var problem = new Problem(instance);
            var whole = SearchSpace.Whole(problem);
            var free = whole.Tracks.SelectMany(track => track.FreeNodes()).ToList();
            if (free is [])
            {
                continue;
            }

            Decision[] path = random.Next(2) == 0
                ? [] : [new(free[random.Next(free.Count)], IsTaken: free.Count < 3 || random.Next(2) == 0)];
            var starts = new StartIndex(Restriction.Apply(whole, path));
            var memories = new NgSets(starts);
            var guess = new float[whole.Timeline.Cells];
            var dual = new TourDual(starts, [memories.Unbroken(100_000), .. memories.Periodic(100_000)], guess);
            var cooled = Continuation.From(new SmoothedSolver(dual, () => false), starts.Space, guess).CoolTo(0.002);
            var tours = dual.ToLeaf(starts.Space, cooled.Best, 1e-4 * whole.Scale).Tours;

            var bound = Certificate.UnroundedBound(problem, [[]], path, tours);
            var best = path is [var decision]
                ? Exhaustive.Schedules(instance)
                .Where(one => one.Schedule.Contains(problem.ToObservation(decision.Observation)) == decision.IsTaken)
                    .Select(one => one.Gain).DefaultIfEmpty().Max()
                : Exhaustive.Optimum(instance);
            Assert.True(bound >= best * (1 - 1e-12), instance.Name);
            Assert.True(bound <= cooled.Bound + (0.01 * whole.Scale) + (1e-9 * bound),
                $"{instance.Name}: {bound} for {cooled.Bound}");
            found.AddRange(path is [] ? [(instance, Claim(instance, tours))] : []);
        }

        Assert.All(found.Zip(SecondChecker.Run(found)), both =>
        {
            var bound = ResultChecker.Check(both.First.Instance, both.First.Result).CertifiedBound.Value;
            Assert.Equal(bound, both.Second.Bound.Value, 1e-6 * bound);
        });
    }

    [Fact]
    public void Tours_see_that_two_distant_pairs_of_scenes_must_take_turns()
    {
        // Group prices believe in half a day spent with each pair, seeing every scene twice too often.
        var instance = new Instance
        {
            Name = "two-coasts",
            Gain = new GainRule(5, 8, 1, 1),
            Scenes = [.. "abcd".Select(
                id => new Scene { Id = $"{id}", Group = id < 'c' ? "west" : "east", Windows = [new(0, 79)] })],
            Setups = [new("west", "east", 2), new("east", "west", 2)],
        };
        var options = new SolveOptions { Threads = 1, TimeLimit = TimeSpan.FromMinutes(5) };
        var optimum = Solver.Solve(instance, options with { Strategies = ["sweep"] }).Gain;
        var priced = Solver.Solve(instance, options with { Strategies = ["prices"] });
        var toured = Saved(instance, Solver.Solve(instance, options with { Strategies = ["tours"] }));

        Assert.InRange(priced.Bound, 1.4 * optimum, double.MaxValue);
        Assert.InRange(toured.Bound, optimum, 1.3 * optimum);
        Assert.True(ResultChecker.Check(instance, toured).IsCertified);
        Assert.True(SecondChecker.Run([(instance, toured)])[0].IsCertified);
    }

    [Theory]
    [InlineData(4, 1, "")]
    [InlineData(0, 1, "a slot or more")]
    [InlineData(4, 0, "others")]
    [InlineData(4, 2, "others")]
    [InlineData(5, 1, "due again")]
    public void A_memory_that_does_not_fit_or_could_rule_out_a_schedule_is_refused(
        int slots, int remembered, string fault)
    {
        var instance = new Instance
        {
            Name = "pair",
            Gain = new GainRule(4, 8, 1, 1),
            Scenes = [.. "ab".Select(id => new Scene { Id = $"{id}", Duration = 2, Windows = [new(0, 9)] })],
        };
        var faults = ResultChecker.Check(
            instance, Claim(instance, [new Tour([new Stretch(slots, [[remembered], [0]])], [[], []])])).Faults;

        Assert.Equal(fault is "" ? 0 : 1, faults.Count);
        Assert.All(faults, found => Assert.Contains(fault, found));
    }

    [Fact]
    public void Tours_with_too_many_states_are_refused_before_any_work()
    {
        var scenes = Enumerable.Range(0, 16).ToArray();
        var instance = new Instance
        {
            Name = "crowd",
            Gain = new GainRule(1000, 1000, 1, 1),
            Scenes = [.. scenes.Select(id => new Scene { Id = $"{id}", Windows = [new(0, 999)] })],
        };
        var tour = new Tour([new Stretch(1000, [.. scenes.Select(scene => scenes.Except([scene]).ToArray())])],
            [.. scenes.Select(_ => new[] { 1.0 })]);

        Assert.Contains("limit", ResultChecker.Check(instance, Claim(instance, [tour])).Faults.Single());
    }

    private static IEnumerable<Tour> ValidTours(Problem problem, Random random) => Enumerable.Range(0, int.MaxValue)
        .Select(_ => RandomTours.Draw(problem, random))
        .Where(tour => Record.Exception(() => tour.Validate(problem)) is not BadInputException);

    /// <summary>Its own prices are useless, so that the tours' bound is the one that counts.</summary>
    private static SolveResult Claim(Instance instance, Tour[] tours) => new()
    {
        StopReason = StopReason.Time,
        Observations = instance.Fixed,
        Gain = Exhaustive.GainOf(instance, instance.Fixed).Value,
        Bound = 1e15,
        Seconds = 0,
        Prices = [.. Enumerable.Repeat(1e12, 40)],
        Proof = new Proof([new ProofNode { Prices = [[]], Tours = tours }]),
    };

    private static SolveResult Saved(Instance instance, SolveResult result) =>
        ResultFile.Parse(Encoding.UTF8.GetBytes(ResultFile.ToJson(instance, result)), "saved");
}
