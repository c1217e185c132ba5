using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Pricing;
using GeoCape.Solvers.Rounds;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Pricing;

public sealed class KernelTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void The_vector_kernel_matches_its_scalar_twin_and_its_chains_earn_what_it_says(int bits)
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (space, costs) = Priced(seed);
            MatchesScalar(space, new Chains(space.Tracks, Vector(bits, space)), costs);
        }
    }

    [Fact]
    public void The_graded_kernel_matches_its_scalar_twin_and_its_chains_earn_what_it_says()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var space = SearchSpace.Whole(new Problem(RandomInstances.Valued(seed, 5, 200, seed % 2 == 0 ? 6 : 30)));
            MatchesScalar(space, new Chains(space.Tracks), Costs(space, seed));
        }
    }

    [Fact]
    public void The_kernel_agrees_with_the_certificate_checker()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var instance = seed % 5 == 0 ? RandomInstances.Valued(seed, 5, 200, 20) : Medium(seed);
            var problem = new Problem(instance with { Setups = [] });
            var space = SearchSpace.Whole(problem);
            var prices = space.Usable(Costs(space, seed));

            var certified = Certificate.UnroundedBound(
                problem, [SharedPrices.ToOffer(space, PriceVector.ToLeaf(space, prices)).Prices], []);

            Assert.Equal(certified, new ReducedCosts(space, prices).Bound, 1e-8);
        }
    }

    [Fact]
    public void Planning_allocates_nothing()
    {
        var (space, costs) = Priced(2);
        var chains = new Chains(space.Tracks);
        Assert.NotEmpty(space.Tracks);
        PlanAll();

        var before = GC.GetAllocatedBytesForCurrentThread();
        PlanAll();

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        void PlanAll()
        {
            for (var track = 0; track < space.Tracks.Length; track++)
            {
                chains.Replan(track, costs);
            }
        }
    }

    private static void MatchesScalar(SearchSpace space, Chains vector, float[] costs)
    {
        var (scalar, total) = (new Chains(space.Tracks, new ScalarKernel(space.Tracks)), 0.0);
        for (var track = 0; track < space.Tracks.Length; track++)
        {
            var profit = scalar.Replan(track, costs);
            Assert.Equal(profit, vector.Replan(track, costs), 1e-3);
            total += profit;
        }

        Assert.Equal(space.ToGain(total), Earned(space, scalar, costs), 1e-3);
        Assert.Equal(space.ToGain(total), Earned(space, vector, costs), 5e-3);
    }

    /// <summary>Windows narrower and wider than every vector, and some observations of many slots.</summary>
    private static Instance Medium(int seed)
    {
        var separation = (seed % 3) switch { 0 => 6, 1 => 20, _ => 70 };
        var instance = seed % 2 == 0
            ? RandomInstances.Plain(seed, 5, 400, separation)
            : RandomInstances.Extended(seed, 5, 400, separation);
        return seed % 10 == 4
            ? instance with { Scenes = [.. instance.Scenes.Select(scene => scene with { Duration = 11 })] }
            : instance;
    }

    private static (SearchSpace Space, float[] Costs) Priced(int seed)
    {
        var space = SearchSpace.Whole(new Problem(Medium(seed)));
        return (space, Costs(space, seed));
    }

    private static float[] Costs(SearchSpace space, int seed)
    {
        var random = new Random(seed);
        var height = seed % 10 == 4 ? 0.1f : 1f;
        return [.. Enumerable.Range(0, space.Timeline.Cells)
            .Select(_ => random.Next(8) == 0 ? 0 : height * random.NextSingle())];
    }

    private static IKernel Vector(int bits, SearchSpace space) => bits switch
    {
        128 => new VectorKernel<Lanes128>(space.Tracks),
        256 => new VectorKernel<Lanes256>(space.Tracks),
        _ => new VectorKernel<Lanes512>(space.Tracks),
    };

    private static double Earned(SearchSpace space, Chains chains, float[] costs)
    {
        var paid = 0.0;
        foreach (var (index, track) in space.Tracks.Index())
        {
            Assert.Null(ScheduleRules.FindFault(space.Problem, [.. space.Pins, .. chains[index]]));
            paid += chains[index].ToArray()
                .Sum(o => costs.Skip(track.Cell(o)).Take(track.Rules.Occupancy[o.Mode]).Sum());
        }

        return ScheduleRules.Gain(space.Problem, chains.ToSchedule(space.Pins)) - (paid * space.Scale);
    }
}
