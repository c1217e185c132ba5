using System.IO.Compression;
using GeoCape.EndToEnd.Tests.Planning;
using GeoCape.EndToEnd.Tests.Support;
using static GeoCape.EndToEnd.Tests.Support.SolvedFiles;

namespace GeoCape.EndToEnd.Tests.Clusters;

public sealed class GrowingCampaignTests : IDisposable
{
    private readonly Workspace workspace = new();
    private SiloProcess silo;

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task An_expired_campaign_says_so_takes_more_instances_and_is_fetched_as_a_zip()
    {
        silo = await SiloProcess.StartAsync(workspace, null, threads: 0);
        string[] submit = ["submit", Easy, "--name", "night", "--time-limit", "1h", "--deadline", "0.001s"];
        const string Notice = "warning: campaign 'night' has expired, so nothing runs; 'geocape resume night' goes on";
        await RunAsync(0, submit);

        Assert.Contains(Notice, (await RunAsync(0, submit)).Error);
        var added =
            await RunAsync(0, "submit", Easy, Web.ApiClient.Tiny, "--add", "--name", "night", "--time-limit", "1h");
        Assert.StartsWith($"added: 1 instance; already stored: 1{Environment.NewLine}{Notice}", added.Error);
        Assert.Contains(
            "leave out --gap", (await RunAsync(2, "submit", Hard, "--add", "--name", "night", "--gap", "1%")).Error);
        Assert.Contains("--add needs the campaign's --name", (await RunAsync(2, "submit", Hard, "--add")).Error);
        Assert.Matches(
            @"coedi-survey-01 +paused .*\s+tiny-two-chains +paused", (await RunAsync(0, "status", "night")).Output);
        Assert.Matches(
            "the deadline of .* had passed, and the campaign now has none",
            (await RunAsync(0, "resume", "night")).Error);

        await silo.EndAsync("KILL");
        silo = await SiloProcess.StartAsync(workspace, null);
        await RunAsync(0, "watch", "night");
        Assert.StartsWith(
            "2 results in night.zip", (await RunAsync(0, "results", "night", "--zip", "night.zip")).Output);
        ZipFile.ExtractToDirectory(workspace.PathOf("night.zip"), workspace.Folder);
        workspace.Proved(Easy);
        workspace.Proved(Web.ApiClient.Tiny);
        await FitsFiftyColumnsAsync();
    }

    private async Task FitsFiftyColumnsAsync()
    {
        workspace.Environment["COLUMNS"] = "50";
        File.Copy(Easy, workspace.PathOf("day.json"));

        var status = (await RunAsync(0, "status", "night")).Output;
        var explained = (await workspace.RunLineAsync("explain day.json results/coedi-survey-01.result.json")).Output;

        Assert.Matches(@"coedi-survey-01\s+optimal .* certified", status);
        Assert.All((status + explained).Split('\n'), line => Assert.InRange(line.TrimEnd().Length, 0, 50));
    }

    private async Task<Finished> RunAsync(int exitCode, params string[] words) =>
        (await workspace.RunAsync([.. words, "--gateway", silo.Gateway])).Expect(exitCode);
}
