using GeoCape.Core.Formats;
using GeoCape.Core.Generation;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Core.Sky;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Generation;

public sealed class InstanceGeneratorTests
{
    private static readonly Recipe June = new(Instrument.All[0], Experiment.Survey, Month: 6, Seed: 1);

    [Fact]
    public void A_set_of_44_has_the_names_shapes_and_cloudiness_of_the_classic_benchmark()
    {
        var made =
            Recipe.Series(Instrument.All, Experiment.All, [.. Enumerable.Range(1, Recipe.BenchmarkMonths)], seed: 0)
            .Take(44).Select(InstanceGenerator.Generate).OrderBy(instance => instance.Name).ToList();
        var classic = Directory.GetFiles(Repository.Benchmark("classic")).Order().Select(InstanceFile.Read).ToList();

        Assert.Equal(classic.Select(Shape), made.Select(Shape));
        Assert.InRange(made.Sum(ClearSeconds) / classic.Sum(ClearSeconds), 0.9, 1.1);
        Assert.InRange(made.Sum(Windows) / classic.Sum(Windows), 0.85, 1.15);

        static object Shape(Instance day) =>
            (day.Name.Split("-seed")[0], day.Start, day.SlotSeconds, day.Gain, day.Scenes.Count);
        static double Windows(Instance day) => day.Scenes.Sum(scene => scene.Windows.Count);
        static double ClearSeconds(Instance day) =>
            day.SlotSeconds.Value * day.Scenes.Sum(scene => scene.Windows.Sum(window => window.Length));
    }

    [Fact]
    public void The_recipe_alone_decides_the_instance()
    {
        Recipe[] recipes = [June, June with { Seed = 2 }, June with { Draw = 2 }, June with { IsMixed = true }, June];
        var hashes = recipes.Select(recipe => InstanceFile.Hash(InstanceGenerator.Generate(recipe))).ToList();

        Assert.Equal(hashes[0], hashes[^1]);
        Assert.Equal(4, hashes.Distinct().Count());
    }

    [Fact]
    public void A_graded_day_has_the_sky_of_the_plain_one()
    {
        var recipe = June with { Instrument = new("any", 200, 600) };
        var (plain, graded) =
            (InstanceGenerator.Generate(recipe), InstanceGenerator.Generate(recipe with { IsGraded = true }));
        var halfHours =
            from scenes in new Problem(plain).Scenes.Zip(new Problem(graded).Scenes)
            from slot in Enumerable.Range(0, 32).Select(step => 3 * step)
            let share = scenes.Second.Fits(slot, 0) ? scenes.Second.Quality.Lowest(slot) : 0
            select (IsClear: scenes.First.Fits(slot, 0), Share: share);

        Assert.All(halfHours, at => Assert.True(at.IsClear ? at.Share >= 0.5 : at.Share <= 0.5));
        Assert.Equal(
            Enumerable.Range(0, 21).Select(step => step / 20.0), halfHours.Select(at => at.Share).Distinct().Order());
    }

    [Theory]
    [InlineData(1, 1800)]
    [InlineData(77, 61)]
    [InlineData(5000, 900)]
    public void Any_size_gives_that_many_scenes_with_sunlit_windows(int scenes, int slotSeconds)
    {
        var day = InstanceGenerator.Generate(June with { Instrument = new("any", scenes, slotSeconds), Month = 12 });

        Assert.Equal(scenes, day.Scenes.Count);
        Assert.All(day.Scenes, scene => Assert.All(
            scene.Windows.SelectMany(window => new[] { window.First, window.Last }),
            slot =>
                Assert.InRange(Sun.ZenithDegrees(day.TimeOf(slot).Value, scene.Lat.Value, scene.Lon.Value), 0, 80)));
    }

    [Fact]
    public void Cloud_is_alike_nearby_and_drifts_east()
    {
        var skies =
            Enumerable.Range(0, 8000).Select(seed => new CloudField(new SeededNumbers(seed), month: 4)).ToList();

        Assert.InRange(Agreement(lon: 0.2, hours: 0), 0.9, 1);
        Assert.InRange(Agreement(lon: 30, hours: 0), 0.45, 0.6);
        Assert.True(Agreement(lon: 2, hours: 2) > Agreement(lon: -2, hours: 2) + 0.02);

        double Agreement(double lon, double hours) =>
            skies.Average(sky => sky.IsClear(30, -90, 0) == sky.IsClear(30, -90 + lon, hours) ? 1 : 0);
    }
}
