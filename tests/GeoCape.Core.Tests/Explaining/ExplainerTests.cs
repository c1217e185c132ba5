using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Tests.Checking;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Explaining;

public sealed class ExplainerTests
{
    private static readonly Instance Day = new()
    {
        Name = "day",
        Gain = new(3, 3, 1, 1),
        Scenes =
        [
            new() { Id = "winner", Windows = [new(0, 3)] },
            new() { Id = "loser", Windows = [new(0, 3)] },
            new() { Id = "cloudy", Windows = [] },
            new() { Id = "brief", Windows = [new(5, 7)] },
            new() { Id = "slow", Windows = [new(10, 11), new(13, 14)], Duration = 3 },
            new() { Id = "blocked", Windows = [new(20, 29)] },
            new() { Id = "distant", Windows = [new(4, 7)] },
            new() { Id = "forgotten", Windows = [new(30, 33)] },
        ],
        Setups = [new("winner", "distant", 1)],
        Blocked = [new(20, 29)],
    };

    [Theory]
    [InlineData(0, "it earns all that its windows allow")]
    [InlineData(1, "its slots went to 'winner' at a price of 1")]
    [InlineData(2, "unobservable: it has no window")]
    [InlineData(3, "windows too short: they hold no pair that gains, 3 slots apart")]
    [InlineData(4, "windows too short: none holds an observation of 3 slots")]
    [InlineData(5, "unobservable: its windows are blocked")]
    [InlineData(6, "slot 4: lost to the setup for 'winner' at slot 3")]
    [InlineData(7, "the slots it needs are free, so this plan is not optimal")]
    public void Each_scene_is_told_why_it_gets_no_more(int scene, string reason)
    {
        var result = ClaimedResult.Of(Day, [new("winner", 0), new("winner", 3)]) with { Prices = [0.25, 0, 0, 0.75] };
        var plan = CheckedPlan.Of(Day, new ResultClaims(result), "result");

        Assert.Contains(reason, string.Join('\n', Explanation.Lines(plan.Problem, new Explainer(plan).Account(scene))));
    }

    [Fact]
    public void A_scenes_best_pair_is_one_that_it_could_have()
    {
        var hazy = new Scene { Id = "hazy", Windows = [new(0, 6)], Quality = [new(0, 2, 0.2), new(3, 6, 0.5)] };
        var plan = Chains.ValuedDays.Plan(Day with { Scenes = [hazy], Setups = [] }, [new("hazy", 0), new("hazy", 3)]);

        Assert.Equal(0.5, new Explainer(plan).Account(0).BestPair);
    }

    [Fact]
    public void What_a_scene_could_earn_alone_is_its_exhaustive_optimum()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var instance = RandomInstances.Extended(seed) with { Setups = [] };
            var plan = CheckedPlan.Of(instance, new ResultClaims(ClaimedResult.Of(instance, instance.Fixed)), "result");
            foreach (var account in new Explainer(plan).Accounts())
            {
                var scene = instance.Scenes[account.Scene];
                var alone =
                    instance with { Scenes = [scene], Fixed = [.. instance.Fixed.Where(o => o.Scene == scene.Id)] };

                Assert.Equal(Exhaustive.Optimum(alone), account.Alone, 1e-9);
            }
        }
    }
}
