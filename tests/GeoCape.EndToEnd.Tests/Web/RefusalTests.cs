using System.Net;
using System.Net.Http.Headers;
using GeoCape.Testing;
using static GeoCape.EndToEnd.Tests.Web.ApiClient;

namespace GeoCape.EndToEnd.Tests.Web;

public sealed class RefusalTests(IdleSilo silo) : IClassFixture<IdleSilo>
{
    private readonly ApiClient api = silo.Api;

    [Fact]
    public async Task Bad_instances_are_named_with_their_causes_and_nothing_is_stored()
    {
        var broken = silo.Workspace.Write("broken.json", "{\n  \"scenes\": [");
        var misspelt = silo.Workspace.Write("misspelt.json", """{"scene": []}""");

        var problem = await api.PostAsync(Campaigns, Form("name=bad", broken, Tiny, misspelt))
            .ExpectAsync(HttpStatusCode.BadRequest);

        Assert.Matches("^broken.json: line 2.*\nmisspelt.json: .*did you mean 'scenes'", (string)problem["detail"]);
        await api.GetAsync($"{Campaigns}/bad").RefusedAsync(404, "no campaign named 'bad'");
    }

    [Fact]
    public async Task Every_broken_file_is_listed()
    {
        string[] broken = [.. Enumerable.Range(1, 14).Select(n => silo.Workspace.Write($"broken-{n}.json", "{"))];

        var problem = await api.PostAsync(Campaigns, Form("", broken)).ExpectAsync(HttpStatusCode.BadRequest);

        var lines = ((string)problem["detail"]).Split('\n');
        Assert.Equal(broken.Select(Path.GetFileName), lines.Select(line => line.Split(':')[0]));
    }

    [Fact]
    public async Task A_resume_takes_more_time_and_another_way_but_not_two_limits()
    {
        await api.SubmitAsync("name=again&timeLimit=1h30m", Tiny);

        var more = await api.ChangeAsync(
            "/again/resume", """{"more": "10m", "seed": 4, "strategies": "prices,lns", "certify": true}""");
        var plus = await api.ChangeAsync("/again/resume", """{"timeLimit": "+30s", "strategies": []}""");
        var less = await api.ChangeAsync("/again/resume", """{"timeLimit": "30s"}""");

        Assert.Equal((6000, 4, true), ((int)more["timeLimitSeconds"], (int)more["seed"], (bool)more["certify"]));
        Assert.Equal((2, 0), (more["strategies"].AsArray().Count, plus["strategies"].AsArray().Count));
        Assert.Equal(6030, (int)plus["secondsLeft"]);
        Assert.StartsWith("the time limit falls from 6030 s to 30 s", (string)less["notice"]);
        await api.PostAsync($"{Campaigns}/again/resume", Json("""{"more": 1, "timeLimit": 1}"""))
            .RefusedAsync(400, "not both");
        await api.PostAsync($"{Campaigns}/again/resume", Json("""{"strategies": "magic"}"""))
            .RefusedAsync(400, "unknown strategy");
        await api.RemoveAsync("again");
    }

    [Theory]
    [InlineData("timelimit=5", "unknown field 'timelimit'; the settings are name, timeLimit")]
    [InlineData("timeLimit=soon", "timeLimit needs a duration")]
    [InlineData("timeLimit=0", "above zero")]
    [InlineData("gap=200%", "gap needs a gap from 0 to 1")]
    [InlineData("gap=0&gap=1", "gap is given twice")]
    [InlineData("priority=1.5", "priority needs a whole number")]
    [InlineData("priority=0", "from 1 to 1000")]
    [InlineData("strategies=magic", "unknown strategy 'magic'")]
    [InlineData("name=a/b", "a campaign's name is")]
    public Task A_bad_setting_is_named(string settings, string cause) =>
        api.PostAsync(Campaigns, Form(settings, Tiny)).RefusedAsync(400, cause);

    [Theory]
    [InlineData("application/json", "", 400, "not valid JSON")]
    [InlineData("application/json", "{\n\"name\" 1}", 400, "not valid JSON at line 2")]
    [InlineData("application/json", "{} {}", 400, "not valid JSON")]
    [InlineData("application/json", "[]", 400, "one JSON object")]
    [InlineData("application/json", "{}", 400, "there is no instance")]
    [InlineData("application/json", """{"scenes": []}""", 400, "instances come in a list")]
    [InlineData("application/json", """{"instances": [3]}""", 400, "instance-1: ")]
    [InlineData("application/json", """{"gap": [1]}""", 400, "gap cannot be '[1]'")]
    [InlineData("application/json", """{"name": "\ud800"}""", 400, "not valid Unicode")]
    [InlineData("multipart/form-data", "x", 400, "boundary")]
    [InlineData("multipart/form-data; boundary=b", "--b\r\n\r\nx", 400, "cut short")]
    [InlineData("text/plain", "{}", 415, "application/json")]
    public Task A_malformed_body_is_explained(string type, string body, int status, string cause) =>
        api.PostAsync(Campaigns, new StringContent(body, MediaTypeHeaderValue.Parse(type))).RefusedAsync(status, cause);

    [Theory]
    [InlineData("GET", "/api/v2", 404, "/openapi.json lists the routes")]
    [InlineData("PUT", Campaigns, 405, "there is no 'PUT ")]
    [InlineData("GET", Campaigns + "?limit=1001", 400, "limit from 1 to 1000")]
    [InlineData("GET", Campaigns + "?offset=x", 400, "offset")]
    [InlineData("GET", Campaigns + "/absent/events", 404, "no campaign named 'absent'")]
    [InlineData("POST", Campaigns + "/absent/stop", 404, "no campaign named 'absent'")]
    [InlineData("POST", Campaigns + "/absent/resume", 404, "no campaign named 'absent'")]
    [InlineData("POST", Campaigns + "/absent/resume?gap=0", 400, "'gap' belongs in the body")]
    [InlineData("DELETE", Campaigns + "/absent", 404, "no campaign named 'absent'")]
    public Task A_wrong_address_is_explained(string method, string path, int status, string cause) =>
        api.SendAsync(new HttpRequestMessage(new HttpMethod(method), path)).RefusedAsync(status, cause);

    [Theory]
    [InlineData("", (64 << 20) + 1, false, "limit of 64 MiB")]
    [InlineData("/any/resume", (16 << 10) + 1, false, "limit of 16 KiB")]
    [InlineData("/any/resume", (16 << 10) + 1, true, "limit of 16 KiB")]
    public Task An_oversized_body_is_refused(string path, int bytes, bool isChunked, string cause) => api
        .SendAsync(new HttpRequestMessage(HttpMethod.Post, Campaigns + path)
        {
            Content = new ByteArrayContent(new byte[bytes]) { Headers = { ContentType = new("application/json") } },
            Headers = { ExpectContinue = true, TransferEncodingChunked = isChunked },
        })
        .RefusedAsync(413, cause);

    [Fact]
    public async Task The_queue_takes_no_more_than_its_limit()
    {
        string[] four = [.. Enumerable.Range(1, 4).Select(n => Repository.Benchmark("tiny", $"tiny-random-{n}"))];
        await api.PostAsync(Campaigns, Form("", four)).RefusedAsync(413, "4 instances are more than");
        await api.SubmitAsync("name=first", four[..2]);

        var full = api.PostAsync(Campaigns, Form("name=second", four[2..]));
        Assert.NotNull((await full).Headers.RetryAfter);
        await full.RefusedAsync(429, "with 2 waiting, 2 more would pass the queue's limit of 3");
        await api.PostAsync(Campaigns, Form("name=first", four[..2])).ExpectAsync(HttpStatusCode.OK);
        await api.ChangeAsync("/first/resume", """{"priority": 2}""");

        await api.ChangeAsync("/first/stop");
        await api.SubmitAsync("name=second", four[2..]);
        await api.PostAsync($"{Campaigns}/first/resume", null).RefusedAsync(429, "limit of 3");
        await api.RemoveAsync("second");
    }

    [Fact]
    public async Task An_instance_that_no_core_has_reached_has_no_result()
    {
        await api.SubmitAsync("name=waiting", Tiny);

        await api.GetAsync($"{Campaigns}/waiting/instances/tiny-two-chains/result").RefusedAsync(409, "no result yet");
        await api.GetAsync($"{Campaigns}/waiting/instances/other/result")
            .RefusedAsync(404, "no instance named 'other'");
        await api.RemoveAsync("waiting");
    }

    [Fact]
    public async Task Streams_are_limited_and_a_closed_one_frees_its_place()
    {
        await api.SubmitAsync("name=followed", Tiny);
        var streams = await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => OpenAsync()));

        Assert.All(streams, stream => Assert.Equal(HttpStatusCode.OK, stream.StatusCode));
        await OpenAsync().RefusedAsync(429, "at most 200 event streams");
        Array.ForEach(streams, stream => stream.Dispose());
        await Eventually.TrueAsync("there is room again", async () =>
        {
            using var stream = await OpenAsync();
            return stream.IsSuccessStatusCode;
        });
        await api.RemoveAsync("followed");

        Task<HttpResponseMessage> OpenAsync() =>
            api.GetAsync($"{Campaigns}/followed/events", HttpCompletionOption.ResponseHeadersRead);
    }

    [Theory]
    [InlineData("Host", "rebound.example", "not to the host 'rebound.example'")]
    [InlineData("Host", "127.0.0.1.example", "only to localhost")]
    [InlineData("Origin", "https://other.example", "only to its own page")]
    [InlineData("Origin", "http://127.0.0.1:1", "only to its own page")]
    [InlineData("Origin", "null", "only to its own page")]
    public async Task Without_a_token_a_foreign_header_is_refused(string header, string value, string cause)
    {
        foreach (var (method, path) in new[] { (HttpMethod.Post, Campaigns), (HttpMethod.Get, "/metrics") })
        {
            await api.SendAsync(new HttpRequestMessage(method, path) { Headers = { { header, value } } })
                .RefusedAsync(403, cause);
        }
    }

    [Fact]
    public Task The_silos_own_page_is_admitted_as_localhost()
    {
        var host = $"localhost:{api.BaseAddress.Port}";
        var request = new HttpRequestMessage(HttpMethod.Get, Campaigns) { Headers = { Host = host } };
        request.Headers.Add("Origin", $"http://{host}");
        return api.SendAsync(request).ExpectAsync(HttpStatusCode.OK);
    }
}
