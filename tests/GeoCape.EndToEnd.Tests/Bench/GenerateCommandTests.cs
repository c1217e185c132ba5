using GeoCape.Core.Formats;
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

    [Theory]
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
