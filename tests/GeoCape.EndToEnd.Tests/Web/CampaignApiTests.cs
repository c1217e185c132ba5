using System.Net;
using System.Text.Json.Nodes;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using static GeoCape.EndToEnd.Tests.Web.ApiClient;

namespace GeoCape.EndToEnd.Tests.Web;

public sealed class CampaignApiTests(WorkingSilo silo) : IClassFixture<WorkingSilo>
{
    private readonly ApiClient api = silo.Api;

    [Fact]
    public async Task Uploaded_files_are_followed_to_results_that_pass_the_checker()
    {
        await api.SubmitAsync("name=june&timeLimit=10m", SolvedFiles.Easy, Tiny);

        var events = await api.FollowAsync("june").ToListAsync();

        var (type, last) = events[^1];
        Assert.Equal(("end", "finished", 2), (type, (string)last["state"], (int)last["optimal"]));
        var changes = events[..^1].SelectMany(update => update.Data["changed"].AsArray()).ToList();
        foreach (var file in new[] { SolvedFiles.Easy, Tiny })
        {
            var name = Path.GetFileNameWithoutExtension(file);
            var route = $"{Campaigns}/june/instances/{name}";
            silo.Workspace.Write($"results/{name}.result.json", await api.GetStringAsync($"{route}/result"));
            var result = silo.Workspace.Proved(file);
            silo.Workspace.Proved(
                silo.Workspace.Write($"{name}.json", await api.GetStringAsync($"{route}/definition")));
            Assert.Equal(result.Gain, (double)changes.FindLast(change => (string)change["name"] == name)["gain"]);
            var rows = (await api.GetStringAsync($"{route}/schedule")).TrimEnd().Split('\n');
            Assert.Equal(result.Observations.Select(seen => seen.Scene), rows[1..].Select(row => row.Split(',')[0]));
            Assert.Contains("optimal</span>", await api.GetStringAsync($"{route}/report"), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task Json_carries_instances_and_settings_and_can_be_sent_again()
    {
        var named = JsonNode.Parse(File.ReadAllText(Tiny));
        var nameless = named.DeepClone().AsObject();
        nameless.Remove("name");
        named["name"] = "Gulf 6/15";
        var body = $$"""
            {"instances": [{{named}}, {{nameless}}], "timeLimit": 90, "gap": "1%", "priority": 7, "deadline": "1h",
             "seed": 3, "strategies": ["prices", "negotiate"], "firstPass": 0}
            """;

        var response = api.PostAsync(Campaigns, Json(body));
        var location = (await response).Headers.Location;
        var made = await response.ExpectAsync(HttpStatusCode.Created);
        var again = await api.PostAsync(Campaigns, Json(body)).ExpectAsync(HttpStatusCode.OK);

        var name = (string)made["name"];
        Assert.Equal((name, $"{Campaigns}/{name}"), ((string)again["name"], $"{location}"));
        Assert.Equal((90, 0.01, 7), ((int)made["timeLimitSeconds"], (double)made["targetGap"], (int)made["priority"]));
        Assert.Equal(TimeSpan.FromHours(1), (DateTimeOffset)made["deadline"] - (DateTimeOffset)made["submitted"]);
        Assert.Equal(["Gulf 6-15", "instance-2"], Names((await api.ReadAsync($"/{name}/instances"))["instances"]));
        await api.FollowAsync(name).LastAsync();
        var options = (await api.ReadAsync($"/{name}/instances/instance-2/result"))["provenance"]["options"];
        Assert.Equal((3, """["prices","negotiate"]"""), ((int)options["seed"], options["strategies"].ToJsonString()));
        await api.PostAsync(Campaigns, Form($"name={name}", Tiny)).RefusedAsync(409, "already exists");
    }

    [Fact]
    public async Task A_campaign_is_stopped_resumed_and_deleted()
    {
        await api.SubmitEndlessAsync("long");
        await api.FollowAsync("long").FirstAsync(
            update => update.Data["running"].AsArray().Any(instance => (double?)instance["gain"] > 0));

        var stopped = await api.ChangeAsync("/long/stop");
        var result = await api.ReadAsync("/long/instances/mixed-280-06/result");
        var resumed = await api.ChangeAsync("/long/resume", """{"timeLimit": "2h"}""");

        Assert.Equal(("stopped", "stopped"), ((string)stopped["state"], (string)result["stopReason"]));
        Assert.Equal(("running", 7200), ((string)resumed["state"], (int)resumed["timeLimitSeconds"]));
        var later = await api.ReadAsync("/long/instances/mixed-280-06");
        Assert.InRange((double)result["gain"], 1, (double)later["gain"]);
        await api.RemoveAsync("long");
        await api.GetAsync($"{Campaigns}/long").RefusedAsync(404, "no campaign named 'long'");
    }

    [Theory]
    [InlineData("accents", "côte d'azur")]
    [InlineData("escapes", "50%2F #1 & more")]
    public async Task An_instance_is_found_under_its_file_name(string campaign, string stem)
    {
        await api.SubmitAsync($"name={campaign}", silo.Workspace.Write($"{stem}.json", File.ReadAllText(Tiny)));

        var found = await api.ReadAsync($"/{campaign}/instances/{Uri.EscapeDataString(stem)}");
        Assert.Equal(stem, (string)found["name"]);
    }

    [Fact]
    public async Task Lists_are_searched_and_paged()
    {
        var other = Repository.Benchmark("tiny", "tiny-slot-zero");
        foreach (var name in new[] { "paged-b", "paged-a", "paged-c" })
        {
            await api.SubmitAsync($"name={name}", Tiny, other);
        }

        // Open campaigns come first, and these are closing one by one.
        await Eventually.TrueAsync("they are listed by name", async () =>
            Names((await api.ReadAsync("?search=PAGED&offset=1&limit=2"))["campaigns"]) is ["paged-b", "paged-c"]);
        Assert.Equal(3, (int)(await api.ReadAsync("?search=paged&limit=1"))["total"]);
        Assert.Equal(["tiny-slot-zero"], Names((await api.ReadAsync("/paged-a/instances?offset=1"))["instances"]));
    }

    [Fact]
    public async Task Instances_are_added_once_and_a_stopped_campaign_says_that_nothing_runs()
    {
        var route = $"{Campaigns}/growing/instances";
        await api.PostAsync(route, Form("", Tiny)).RefusedAsync(404, "no campaign named 'growing'");
        Assert.Null((await api.SubmitEndlessAsync("growing"))["notice"]);
        await api.ChangeAsync("/growing/stop");

        var added = await api.PostAsync(route, Form("", Tiny)).ExpectAsync(HttpStatusCode.Created);
        var again = await api.PostAsync(route, Form("", Tiny)).ExpectAsync(HttpStatusCode.OK);
        var resubmitted = await api
            .PostAsync(Campaigns, Form("name=growing&timeLimit=1h&strategies=prices,negotiate", SolvedFiles.Endless))
            .ExpectAsync(HttpStatusCode.OK);

        Assert.All([added, again, resubmitted], answer => Assert.Equal(
            (2, "campaign 'growing' is stopped, so nothing runs; resume goes on with its open instances"),
            ((int)answer["instances"], (string)answer["notice"])));
        var paused = await api.ReadAsync("/growing/instances?label=paused&sort=-name&limit=1");
        Assert.Equal((2, "tiny-two-chains"), ((int)paused["total"], Names(paused["instances"])[0]));
        await api.PostAsync(route, Form("gap=1%", Tiny)).RefusedAsync(400, "take their campaign's settings");
        await api.GetAsync($"{route}?sort=size").RefusedAsync(400, "sort takes submitted, name");
        await api.GetAsync($"{route}?label=3").RefusedAsync(400, "label takes running, waiting");
        await api.GetAsync($"{route}?gapAbove=wide").RefusedAsync(400, "gapAbove needs");
        await api.GetAsync($"{Campaigns}/nothing/results").RefusedAsync(404, "no campaign named 'nothing'");
        await api.RemoveAsync("growing");
    }

    private static string[] Names(JsonNode list) => [.. list.AsArray().Select(item => (string)item["name"])];
}
