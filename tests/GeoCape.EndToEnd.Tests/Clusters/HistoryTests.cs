using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using GeoCape.EndToEnd.Tests.Support;
using static GeoCape.EndToEnd.Tests.Support.SolvedFiles;

namespace GeoCape.EndToEnd.Tests.Clusters;

public sealed class HistoryTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_campaign_that_was_given_more_time_has_one_history_as_a_table_and_as_a_picture()
    {
        var silo = await SiloProcess.StartAsync(workspace, null);
        async Task<Finished> Run(params string[] words) =>
            (await workspace.RunAsync([.. words, "--gateway", silo.Gateway])).Expect(0);
        File.Copy(Endless, workspace.PathOf("=a&b.json"));
        await Run("submit", "=a&b.json", "--name", "long", "--time-limit", "0.3s");
        await Run("watch", "long");

        await Run("resume", "long", "--time-limit", "+1s", "--seed", "3", "--strategies", "prices,negotiate");
        await Run("watch", "long");
        await Run("results", "long", "--history", "history.csv", "--plot", "history.svg");

        var status = JsonNode.Parse((await Run("status", "long", "--json")).Output);
        var (campaign, instance) = (status["campaign"], status["instances"][0]);
        Assert.Equal((1.3, 3), (Math.Round((double)campaign["timeLimitSeconds"], 3), (int)campaign["seed"]));
        var rows = File.ReadAllLines(workspace.PathOf("history.csv")).Select(line => line.Split(',')).ToList();
        Assert.Equal(["instance", "seconds", "coreSeconds", "gain", "bound", "gap", "strategy"], rows[0]);
        Assert.Equal("'=a&b", rows[1][0]);
        foreach (var (column, name) in rows[0].Index().Skip(1).Take(5))
        {
            var figures = rows.Skip(1).Select(row => double.Parse(row[column], CultureInfo.InvariantCulture)).ToList();
            Assert.Equal(name is "bound" or "gap" ? figures.OrderDescending() : figures.Order(), figures);
            Assert.Equal((double)instance[name], figures[^1], 1e-9);
        }

        Assert.InRange((double)instance["lastImprovedSeconds"], 0, (double)instance["seconds"]);
        Assert.True((DateTimeOffset)instance["lastImproved"] > (DateTimeOffset)campaign["submitted"]);
        var picture = XDocument.Load(workspace.PathOf("history.svg")).Descendants().ToList();
        Assert.Contains(picture, part => part.Value.StartsWith("=a&b: gain ", StringComparison.Ordinal));
        Assert.DoesNotContain(picture, part => part.Attribute("d")?.Value.Contains("NaN") == true);
    }
}
