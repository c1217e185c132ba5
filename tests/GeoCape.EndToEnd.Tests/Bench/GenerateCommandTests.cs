using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Planning;
using GeoCape.EndToEnd.Tests.Support;

namespace GeoCape.EndToEnd.Tests.Bench;

public sealed class GenerateCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_set_of_44_has_one_of_each_and_any_can_be_made_again_alone()
    {
        (await workspace.RunAsync("generate", "--count", "44", "--seed", "7", "--out", "set")).Expect(0);
        var instances = Directory.GetFiles(workspace.PathOf("set")).Select(InstanceFile.Read);
        Assert.Equal(44, instances.Select(InstanceFile.Hash).Distinct().Count());

        var alone = await workspace.RunAsync(
            "generate", "--instrument", "FR", "--experiment", "targeted", "--month", "9", "--seed", "7", "--out", "-");
        Assert.Equal(workspace.Read("set", "fr-targeted-09-seed7.json"), alone.Expect(0).Output);
    }

    [Fact]
    public async Task Every_scene_gets_the_values_and_limits_that_are_asked_for()
    {
        var made = await workspace.RunLineAsync("generate --graded --visit-value 0.2 --quota 3 --max-visits 8");
        var day = InstanceFile.Read(workspace.Write("day.json", made.Output));

        Assert.Equal("coedi-survey-graded-visit0.2-quota3x2-max8-06-seed0", day.Name);
        Assert.All(day.Scenes, scene =>
            Assert.Equal((0.2, new(3, 2), 8), (scene.VisitValue, scene.Quota, scene.MaxVisits.Value)));
        Assert.Contains(day.Scenes, scene => scene.Quality.Count > 0);
    }

    [Theory]
    [InlineData("--visit-value -1", "--visit-value needs a number from 0")]
    [InlineData("--quota-value 2", "--quota-value needs --quota")]
    [InlineData("--quota 4 --max-visits 3", "--quota is above --max-visits")]
    [InlineData("--instrument modis", "--instrument needs coedi or fr, not 'modis'")]
    [InlineData("--month 13", "--month needs")]
    [InlineData("--scenes 5000 --slot-seconds 1 --out big.json", "ask for fewer scenes or longer slots")]
    [InlineData("--count 3", "--out must name a folder")]
    [InlineData("--out .", "must name a file")]
    public async Task Bad_usage_is_refused_and_writes_nothing(string options, string cause)
    {
        Assert.Contains(cause, (await workspace.RunAsync(["generate", .. options.Split(' ')])).Expect(2).Error);
        Assert.Empty(Directory.EnumerateFileSystemEntries(workspace.Folder));
    }
}
