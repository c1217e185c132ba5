using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Rules;
using GeoCape.Core.Tests.Checking;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Replanning;

public sealed class DerivationTests
{
    private static readonly Instance Forecast = new()
    {
        Name = "day",
        Start = new(2026, 5, 12, 22, 0, 0, TimeSpan.Zero),
        SlotSeconds = 600,
        Gain = new(4, 6, 1, 0.5),
        Scenes = [new() { Id = "bay", Windows = [new(0, 30)], Duration = 3 }, new() { Id = "reef", Windows = [] }],
    };

    private static readonly Observation[] Previous = [new("bay", 0), new("reef", 3), new("bay", 5), new("reef", 8)];

    private readonly ReplanSyntax syntax = new(Forecast, _ => { });

    [Theory]
    [InlineData(5, 2)]
    [InlineData(6, 3)]
    public void What_began_before_now_is_fixed_whatever_the_new_forecast_says(int now, int past)
    {
        var derived = Derive(new ReplanRequest(now));

        Assert.Equal(Previous[..past], derived.Fixed);
        Assert.Equal(now, derived.Earliest);
    }

    [Fact]
    public void A_failed_observation_is_dropped_but_keeps_the_instrument_to_its_end()
    {
        var derived = Derive(new ReplanRequest(6) { Failed = [new("bay", 6)] });

        Assert.Equal(Previous[..2], derived.Fixed);
        Assert.Equal([new(6, 7)], derived.Blocked);
    }

    [Theory]
    [InlineData("--failed", "bay@4", "no such observation before --now; the scene's nearest is at slot 5")]
    [InlineData("--failed", "reef@8", "no such observation before --now")]
    [InlineData("--pin", "reef@2", "it lies in the past")]
    [InlineData("--pin", "reef@7", "fixed observations conflict: 'reef' at slot 7 overlaps 'bay' at slot 5")]
    [InlineData("--pin", "reef@9,full", "unknown mode 'full'")]
    [InlineData("--pin", "reaf@9", "unknown scene 'reaf'; did you mean 'reef'?")]
    [InlineData("--pin", "reef", "needs a scene and a slot or time")]
    [InlineData("--pin", "reef@soon", "needs a slot number")]
    [InlineData("--pin", "reef@2026-05-11T23:00Z", "lies before the instance starts, at 2026-05-12T22:00:00Z")]
    public void A_mark_that_makes_no_sense_is_refused(string option, string text, string cause)
    {
        var refusal = Assert.Throws<BadInputException>(() => Derive(option == "--pin"
            ? new ReplanRequest(6) { Pins = [syntax.Observation(option, text)] }
            : new ReplanRequest(6) { Failed = [syntax.Observation(option, text)] }));

        Assert.Contains(cause, refusal.Message);
    }

    [Theory]
    [InlineData("7", 7)]
    [InlineData("2026-05-12T23:00:00Z", 6)]
    [InlineData("2026-05-12T19:00:01-04:00", 7)]
    [InlineData("23:00", 6)]
    [InlineData("22:00Z", 0)]
    [InlineData("01:00Z", 18)]
    [InlineData("06:00Z", 48)]
    [InlineData("21:00-04:00", 18)]
    public void Now_is_the_first_slot_that_has_not_begun(string text, int slot) => Assert.Equal(slot, syntax.Now(text));

    [Theory]
    [InlineData("21:50Z")]
    [InlineData("13:00Z")]
    public void A_time_shortly_before_the_start_does_not_mean_tomorrow(string text) => Assert.Contains(
        "lies before the instance starts", Assert.Throws<BadInputException>(() => syntax.Now(text)).Message);

    [Theory]
    [InlineData("23:00", 20, 8)]
    [InlineData("23:01", 19, 8)]
    [InlineData("23:01", 20, 9)]
    [InlineData("6", 1, 7)]
    public void A_freeze_counts_from_the_moment_itself(string now, int minutes, int slot) =>
        Assert.Equal(slot, syntax.FrozenUntil(now, TimeSpan.FromMinutes(minutes)));

    [Theory]
    [InlineData("6..9", 6, 9)]
    [InlineData("21:00..22:30", 0, 2)]
    [InlineData("23:00..21:00", 6, 137)]
    [InlineData("23:00..23:30", 6, 8)]
    [InlineData("23:05..00:01", 6, 12)]
    public void A_block_covers_every_slot_that_it_touches(string text, int first, int last) =>
        Assert.Equal(new SlotRange(first, last), syntax.Block(text));

    [Fact]
    public void A_previous_result_on_another_clock_is_refused()
    {
        var claims = new ResultClaims(ClaimedResult.Of(Forecast, Previous)) { Times = [(3, Forecast.Start.Value)] };

        var refusal = Assert.Throws<BadInputException>(() => Derivation.CheckPrevious(Forecast, claims, "morning"));

        Assert.EndsWith("build both instances with the same --start and --slot-seconds", refusal.Message);
    }

    [Fact]
    public void The_salvaged_plan_is_feasible_and_is_whole_where_the_forecast_is_unchanged()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var (old, random) = (RandomInstances.Extended(seed, 3, 10), new Random(seed));
            var (previous, gain) = Exhaustive.Schedules(old).MaxBy(found => found.Gain);
            var cloud = random.Next(10);
            foreach (var forecast in (Instance[])[old, old with { Blocked = [.. old.Blocked, new(cloud, cloud + 1)] }])
            {
                var problem =
                    new Problem(Derivation.Derive(forecast, previous, new ReplanRequest(random.Next(8)), "day"));

                var salvaged = Salvage.Of(problem, previous.Select(seen => problem.ToPlacement(seen).Value));

                var earned = Exhaustive.GainOf(problem.Instance, salvaged.Select(problem.ToObservation));
                Assert.NotNull(earned);
                Assert.Empty(salvaged.Select(problem.ToObservation).Except(previous));
                Assert.True(forecast != old || Math.Abs(earned.Value - gain) < 1e-9, $"seed {seed}");
            }
        }
    }

    private static Instance Derive(ReplanRequest request) => Derivation.Derive(Forecast, Previous, request, "day.json");
}
