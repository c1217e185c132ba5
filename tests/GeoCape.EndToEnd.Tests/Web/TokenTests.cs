using System.Net;
using GeoCape.Core;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Silo.Web.Pipeline;
using static GeoCape.EndToEnd.Tests.Web.ApiClient;

namespace GeoCape.EndToEnd.Tests.Web;

public sealed class TokenTests : IDisposable
{
    private const string Token = "a-long-enough-test-token";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Data_needs_the_token_and_probes_do_not()
    {
        var silo = await StartAsync();
        using ApiClient none = new(silo.Http), wrong = new(silo.Http, Token[..^1]), right = new(silo.Http, Token);

        await none.PostAsync(Campaigns, Form("", Tiny)).RefusedAsync(401, "Authorization: Bearer");
        foreach (var path in new[] { Campaigns, "/metrics" })
        {
            Assert.Equal("Bearer", $"{(await none.GetAsync(path)).Headers.WwwAuthenticate}");
            await wrong.GetAsync(path).RefusedAsync(401, "the token is wrong");
            Assert.Equal(HttpStatusCode.OK, (await right.GetAsync(path)).StatusCode);
        }

        foreach (var path in new[] { "/health/live", "/health/ready", "/", "/page/app.js", "/openapi.json" })
        {
            Assert.Equal(HttpStatusCode.OK, (await none.GetAsync(path)).StatusCode);
        }

        // Behind an ingress the host is another's, and the token alone decides.
        right.DefaultRequestHeaders.Host = "geocape.example";
        Assert.Equal(0, (int)(await right.ReadAsync(""))["total"]);
        Assert.DoesNotContain(Token, silo.Process.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stream_says_why_it_ends_when_its_silo_stops()
    {
        var silo = await StartAsync();
        using var api = new ApiClient(silo.Http, Token);
        await api.SubmitAsync("name=waiting", Tiny);
        await using var events = api.FollowAsync("waiting").GetAsyncEnumerator();
        await events.MoveNextAsync();

        var ending = silo.EndAsync("TERM");
        while (events.Current.Type == "update")
        {
            Assert.True(await events.MoveNextAsync());
        }

        Assert.Equal(("problem", 503), (events.Current.Type, (int)events.Current.Data["status"]));
        Assert.Contains("stopped after", (await ending).Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_silo_does_not_start_beyond_loopback_without_a_token()
    {
        var refused = (await workspace.RunAsync("silo", "--http", "http://0.0.0.0:0")).Expect(2);

        Assert.Contains("set GEOCAPE_TOKEN", refused.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("8080", "127.0.0.1:8080")]
    [InlineData("localhost:81", "127.0.0.1:81")]
    [InlineData("http://[::1]:82/", "[::1]:82")]
    public void Loopback_needs_no_token(string url, string address) =>
        Assert.Equal(IPEndPoint.Parse(address), HttpSettings.Read(url, null).Address);

    [Theory]
    [InlineData("http://*:8080", null, "needs a bearer token")]
    [InlineData("http://[::]:8080", " \n", "needs a bearer token")]
    [InlineData("http://silo.example:8080", Token, "needs an IP address")]
    [InlineData("https://127.0.0.1:8080", Token, "plain HTTP only")]
    [InlineData("http://127.0.0.1:8080/path", Token, "needs a URL")]
    [InlineData("8080", "clé", "printable ASCII")]
    public void A_bad_address_or_token_is_explained(string url, string? token, string cause)
    {
        var refusal = Assert.Throws<BadInputException>(() => HttpSettings.Read(url, token));

        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    private Task<SiloProcess> StartAsync()
    {
        // As it comes from a file.
        workspace.Environment["GEOCAPE_TOKEN"] = Token + "\n";
        return SiloProcess.StartAsync(workspace, null, 0, "--http", "0");
    }
}
