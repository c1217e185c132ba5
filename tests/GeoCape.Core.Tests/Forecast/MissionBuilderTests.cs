using GeoCape.Core.Forecast;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Forecast;

/// <summary>On the equator at an equinox, in hourly slots. The sun is overhead at 90 W as slot 0 begins.</summary>
public sealed class MissionBuilderTests
{
    private static readonly Site Bay = new("bay", 0, -90);

    private static readonly BuildSettings Afternoon = new()
    {
        Start = new(2026, 3, 20, 18, 7, 0, TimeSpan.Zero),
        Hours = 5,
        SlotSeconds = 3600,
    };

    private readonly List<string> warnings = [];

    [Fact]
    public void Every_closed_slot_has_its_reason_and_the_reasons_leave_the_hash_alone()
    {
        var settings = Afternoon with { Hours = 8, SatelliteLon = -90, MinGlintAngle = 10 };

        var day = Build(settings, [Bay with { Latest = At(5) }, new("far", 0, 60)], 0, 0, 0.9, null, 0);

        Assert.Equal([new(1, 1), new(4, 4)], day.Scenes[0].Windows);
        Assert.Equal(
            [new(0, 0, "glint"), new(2, 2, "cloud"), new(3, 3, "no-forecast"), new(5, 5, "hours"), new(6, 7, "night")],
            day.Scenes[0].Closed);
        Assert.Equal([new(0, 7, "view-angle")], day.Scenes[1].Closed);
        Assert.Equal(8, day.Slots);
        var bare = day with
        {
            Slots = null,
            BuiltWith = null,
            Scenes = [.. day.Scenes.Select(scene => scene with { Closed = [] })],
        };
        Assert.Equal(InstanceFile.Hash(bare), InstanceFile.Hash(day));
    }

    [Fact]
    public void A_site_gets_a_mode_for_each_satellite_that_sees_it_with_that_views_glint_and_air_mass()
    {
        var settings = Afternoon with { GradesAirMass = true, QualityStep = 0.01, MinGlintAngle = 20 };
        var fleet = settings with { Satellites = [new("east", -50), new("west", -90)] };

        var day = Build(fleet, [Bay with { DurationSeconds = 7200 }, new("reef", 0, -140)], 0);

        var (bay, east) = (day.Scenes[0], Build(settings with { SatelliteLon = -50 }, [Bay], 0).Scenes[0]);
        var west = Build(settings with { SatelliteLon = -90 }, [Bay], 0).Scenes[0];
        Assert.Equal(["east", "west"], day.Instruments.Select(instrument => instrument.Id));
        Assert.Equal([("east", 2), ("west", 2)], bay.Modes.Select(mode => (mode.Instrument, mode.Duration)));
        Assert.Equal(east.Windows, bay.Modes[0].Windows);
        Assert.Equal(west.Windows, bay.Modes[1].Windows);
        Assert.Equal([new(0, 4)], bay.Windows);
        Assert.Equal(west.Quality, bay.Quality);
        Assert.Equal(1, bay.Modes[1].Quality);
        var graded = new QualityMap(bay.Quality);
        Assert.All(east.Quality, own =>
            Assert.Equal(own.Quality, bay.Modes[0].Quality * graded.Lowest(own.First, 1), 0.03));
        Assert.Equal("west", Assert.Single(day.Scenes[1].Modes).Id);
    }

    [Fact]
    public void Each_satellite_has_setups_between_the_sites_that_it_sees()
    {
        var settings = Afternoon with { Satellites = [new("east", -50), new("west", -130)], SlewRate = 0.01 };

        var day = Build(settings, [Bay, new("reef", 0, -140)], 0);

        Assert.Equal([("bay", "west"), ("reef", "west")], day.Setups.Select(setup => (setup.From, setup.Instrument)));
    }

    [Theory]
    [InlineData(0.01, true)]
    [InlineData(0.001, false)]
    public void A_slew_rate_that_cannot_tell_near_from_far_is_warned_of(double rate, bool warns)
    {
        Build(Afternoon with { SlewRate = rate }, [Bay, new("near", 0, -91), new("far", 0, -60)], 0);

        Assert.Equal(warns, warnings.Exists(warning => warning.Contains("every turn rounds to the same setup")));
    }

    [Fact]
    public void A_budget_covers_the_day_or_each_stretch_and_a_site_uses_one_unless_it_says_otherwise()
    {
        var settings = Afternoon with { Budgets = [new("Data", 9), new("Data", 4, TimeSpan.FromMinutes(90))] };

        var day = Build(settings, [Bay with { Uses = Uses("data", 3) }, new("reef", 0, -80)], 0);

        Assert.Equal(
            [(9, 0, null), (4, 0, 1), (4, 2, 2), (4, 3, 4)],
            day.Budgets.Select(budget => ((int)budget.Limit, budget.First, budget.Last)));
        Assert.Equal([3, 1], day.Scenes.Select(scene => scene.Uses["Data"]));
    }

    [Theory]
    [InlineData("powr", 1, 60, "did you mean 'power'?")]
    [InlineData("power", 0, 60, "no site or task uses this resource")]
    [InlineData("power", 1, 59, "shorter than a slot")]
    public void A_budget_that_cannot_be_meant_is_refused(string resource, long use, int minutes, string cause)
    {
        var settings = Afternoon with { Budgets = [new(resource, 9, TimeSpan.FromMinutes(minutes))] };

        Assert.Contains(cause, Refusal(settings, Bay with { Uses = Uses("power", use) }));
    }

    [Fact]
    public void A_task_needs_no_place_sun_or_clear_sky()
    {
        var task = new SiteRequest("cal") { DurationSeconds = 4000, Earliest = At(6.5), Satellite = "West" };
        var settings =
            Afternoon with { Hours = 10, Satellites = [new("east", -75), new("west", -137)], Requests = [task] };

        var day = Build(settings, [Bay], 1);

        var scene = day.Scenes[1];
        Assert.Equal(("cal", 2, "west", null), (scene.Id, scene.Duration, scene.Instrument, scene.Lat));
        Assert.Equal([new(7, 9)], scene.Windows);
        Assert.Equal(("cal", 7, 9), (day.Requests[0].Scene, day.Requests[0].First, day.Requests[0].Last));
        Assert.Equal(0, Exhaustive.GainOf(day, [new("cal", 7)]));
    }

    [Fact]
    public void A_dated_request_is_for_its_own_day_and_a_daily_one_for_all()
    {
        SiteRequest[] requests =
        [
            new("dated") { Scene = "BAY", Earliest = At(25), Latest = At(27) },
            new("daily") { Scene = "bay", Earliest = new TimeLimit.Daily(TimeSpan.FromHours(21), TimeZoneInfo.Utc) },
        ];
        var builder = new InstanceBuilder(Afternoon with { Requests = requests }, [Bay], Forecast([Bay], 0));

        Assert.Equal([("daily", 3, 4)], Spans(builder.Build("first")));
        builder.Report(warnings.Add);
        Assert.Equal(["requests outside the planned time are left out: 'dated'"], warnings);
        Assert.Equal([("dated", 1, 2), ("daily", 3, 4)], Spans(builder.Build("second", 1)));

        static IEnumerable<(string, int, int?)> Spans(Instance day) =>
            day.Requests.Select(request => (request.Id, request.First, request.Last));
    }

    [Fact]
    public void A_request_that_cannot_be_meant_is_refused_by_its_place()
    {
        var asked = new SiteRequest("bloom") { Source = "line 2", Scene = "bay" };

        Assert.Equal("line 2: unknown scene 'bey'; did you mean 'bay'?", Of(asked with { Scene = "bey" }));
        Assert.Contains("holds no whole slot", Of(asked with { Earliest = At(1.5), Latest = At(2.5) }));
        Assert.Contains("has the id of a site", Of(new("bay") { DurationSeconds = 1 }));
        Assert.Contains("unknown satellite 'west'", Of(asked with { Scene = null, Satellite = "west" }));

        string Of(SiteRequest request) => Refusal(Afternoon with { Requests = [request] }, Bay);
    }

    [Fact]
    public void The_default_quota_value_outbids_all_that_a_long_observation_displaces()
    {
        Site[] sites = [Bay with { MinVisits = 1, DurationSeconds = 5 * 3600, Priority = 0.1 }, new("reef", 0, -91)];

        var best = Exhaustive.Schedules(Build(Afternoon, sites, 0)).MaxBy(found => found.Gain).Schedule;

        Assert.Equal([new("bay", 0)], best);
    }

    /// <summary>Whatever else is at stake, every best plan meets a required request that any plan meets.</summary>
    [Fact]
    public void The_default_penalty_of_a_required_request_outweighs_all_that_it_displaces()
    {
        var contested = 0;
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            Site[] sites =
            [
                Bay with { DurationSeconds = 3600 * random.Next(1, 4), Uses = Uses("data", random.Next(5)) },
                new("reef", 0, -91) { Priority = random.Next(1, 99), MinVisits = random.Next(5), VisitValue = 1 },
            ];
            var settings = Afternoon with
            {
                Budgets = [new("data", random.Next(3, 9))],
                Requests =
                [
                    new("must") { Scene = "bay", Visits = random.Next(1, 3), IsRequired = true },
                    new("may") { Scene = "reef", Visits = random.Next(1, 6) },
                ],
            };
            var all = Exhaustive.Schedules(Build(settings, sites, 0)).ToList();

            var (best, most) = (all.MaxBy(found => found.Gain).Schedule, all.Max(found => Served(found.Schedule)));

            Assert.Equal(most, Served(best));
            contested += most > 0 ? 1 : 0;

            int Served(IEnumerable<Observation> schedule) =>
                Math.Min(settings.Requests[0].Visits, schedule.Count(seen => seen.Scene == "bay"));
        }

        Assert.InRange(contested, 40, 60);
    }

    private static TimeLimit.Once At(double hours) => new(Afternoon.Start.AddHours(hours));

    private static Dictionary<string, long> Uses(string resource, long amount) => new() { [resource] = amount };

    /// <summary>Hourly for two days, with the last cover going on.</summary>
    private static CloudForecast Forecast(Site[] sites, params double?[] covers) => new(
        "clouds",
        sites.ToDictionary(site => site.Id, _ => new CloudSeries(Enumerable.Range(0, 48).Select(hour =>
            (Afternoon.Start.AddHours(hour), covers[Math.Min(hour, covers.Length - 1)])))));

    private string Refusal(BuildSettings settings, Site site) =>
        Assert.Throws<BadInputException>(() => Build(settings, [site], 0)).Message;

    private Instance Build(BuildSettings settings, Site[] sites, params double?[] covers)
    {
        var builder = new InstanceBuilder(settings, sites, Forecast(sites, covers));
        var day = builder.Build("day");
        builder.Report(warnings.Add);
        return day;
    }
}
