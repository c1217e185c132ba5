using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Tests.Checking;

namespace GeoCape.Core.Tests.Replanning;

/// <summary>What one replan hands on to the next.</summary>
public sealed class ReplanChainTests
{
    private static readonly Instance Day = new()
    {
        Name = "day",
        Gain = new(4, 6, 1, 1),
        Scenes = [new() { Id = "bay", Windows = [new(0, 30)], Duration = 2 }, new() { Id = "reef", Windows = [] }],
    };

    private static readonly Observation[] Plan = [new("bay", 0), new("bay", 5), new("bay", 10), new("bay", 15)];

    private static readonly FollowedPlan Morning = new(ClaimedResult.Of(Day, Plan), Day);

    [Fact]
    public void Now_may_stand_still_but_not_go_back()
    {
        var noon = Followed(new Replan(Day, Morning, new(8)));

        var refusal = Assert.Throws<BadInputException>(() => new Replan(Day, noon, new(7)));

        Assert.Contains("this plan was made at slot 8, and --now is before that, at slot 7", refusal.Message);
        Assert.Equal(Plan[..2], new Replan(Day, noon, new(8)).Instance.Fixed);
    }

    [Fact]
    public void A_freeze_fixes_what_starts_within_it_even_under_cloud_and_lasts_until_released()
    {
        var overcast = Day with { Scenes = [Day.Scenes[0] with { Windows = [] }, Day.Scenes[1]] };

        var frozen = new Replan(overcast, Morning, new(3) { FrozenUntil = 11 });

        Assert.Equal(Plan[..3], frozen.Instance.Fixed);
        Assert.Equal(11, frozen.Instance.Earliest);
        Assert.Equal(Plan[..3], new Replan(Day, Followed(frozen), new(4)).Instance.Fixed);
        Assert.Equal(Plan[..1], new Replan(Day, Followed(frozen), new(4) { Release = true }).Instance.Fixed);
    }

    [Fact]
    public void A_pin_cannot_add_to_what_is_frozen()
    {
        var request = new ReplanRequest(3) { FrozenUntil = 11, Pins = [new("reef", 8)] };

        var refusal = Assert.Throws<BadInputException>(() => new Replan(Day, Morning, request));

        Assert.Contains("it lies in the freeze, before slot 11", refusal.Message);
    }

    [Fact]
    public void A_new_block_takes_away_what_was_past_frozen_or_pinned_and_says_so()
    {
        var noon = Followed(new Replan(Day, Morning, new(7) { FrozenUntil = 11, Pins = [new("reef", 13)] }));

        var outage = new Replan(Day, noon, new(8) { Blocks = [new(6, 13)] });

        Assert.Equal(Plan[..1], outage.Instance.Fixed);
        Assert.Contains(outage.Warnings, warning => warning.EndsWith("counts as failed: 'bay' at slot 5"));
        Assert.Contains(outage.Warnings, warning => warning.EndsWith("dropped: 'reef' at slot 13, 'bay' at slot 10"));
    }

    [Fact]
    public void A_pin_that_was_put_in_a_block_stays_when_the_block_is_given_again()
    {
        var request = new ReplanRequest(7) { Blocks = [new(12, 14)], Pins = [new("reef", 13)] };

        var again = new Replan(Day, Followed(new Replan(Day, Morning, request)), request with { Pins = [] });

        Assert.Contains(new("reef", 13), again.Instance.Fixed);
    }

    [Fact]
    public void A_fixed_observation_of_the_forecast_that_was_blocked_does_not_come_back()
    {
        var day = Day with { Fixed = [Plan[3]] };
        var blocked = new Replan(day, Morning, new(1) { Blocks = [new(16, 20)] });

        Assert.Equal(Plan[..1], new Replan(day, Followed(blocked), new(2)).Instance.Fixed);
    }

    internal static FollowedPlan Followed(Replan replan) => new(
        ClaimedResult.Of(replan.Instance, [.. replan.Salvaged.Select(replan.Problem.ToObservation)]), replan.Instance);
}
