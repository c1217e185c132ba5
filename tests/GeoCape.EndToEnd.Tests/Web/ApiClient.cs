using System.Net;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json.Nodes;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Web;

/// <summary>Talks to a silo as an outside program would, with none of the product's types.</summary>
internal sealed class ApiClient : HttpClient
{
    public const string Campaigns = "/api/v1/campaigns";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public ApiClient(string url, string token = null)
        : base(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Patience })
    {
        (BaseAddress, Timeout) = (new Uri(url), Patience);
        DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
    }

    /// <summary>Proved at once, and with no native solver.</summary>
    public static string Tiny { get; } = Repository.Benchmark("tiny", "tiny-two-chains");

    public static StringContent Json(string text) => new(text, Encoding.UTF8, "application/json");

    /// <param name="settings">Such as "name=june&amp;gap=1%".</param>
    /// <param name="files">Instance files.</param>
    public static MultipartFormDataContent Form(string settings, params string[] files)
    {
        var form = new MultipartFormDataContent();
        foreach (var pair in settings.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(one => one.Split('=')))
        {
            form.Add(new StringContent(pair[1]), pair[0]);
        }

        foreach (var file in files)
        {
            form.Add(new ByteArrayContent(File.ReadAllBytes(file)), "instances", Path.GetFileName(file));
        }

        return form;
    }

    public Task<JsonNode> SubmitAsync(string settings, params string[] files) =>
        PostAsync(Campaigns, Form(settings, files)).ExpectAsync(HttpStatusCode.Created);

    /// <summary>A campaign that runs until it is stopped, in little memory.</summary>
    public Task<JsonNode> SubmitEndlessAsync(string name) =>
        SubmitAsync($"name={name}&timeLimit=1h&strategies=prices,negotiate", SolvedFiles.Endless);

    public Task<JsonNode> ReadAsync(string path) => GetAsync(Campaigns + path).ExpectAsync(HttpStatusCode.OK);

    public Task<JsonNode> ChangeAsync(string path, string json = null) =>
        PostAsync(Campaigns + path, json is null ? null : Json(json)).ExpectAsync(HttpStatusCode.OK);

    public Task<JsonNode> RemoveAsync(string name) =>
        DeleteAsync($"{Campaigns}/{name}").ExpectAsync(HttpStatusCode.NoContent);

    public async IAsyncEnumerable<(string Type, JsonNode Data)> FollowAsync(string name)
    {
        using var patience = new CancellationTokenSource(Patience);
        using var response = await GetAsync($"{Campaigns}/{name}/events", HttpCompletionOption.ResponseHeadersRead);
        Assert.Equal("text/event-stream", response.Content.Headers.ContentType?.MediaType);
        var parser = SseParser.Create(await response.Content.ReadAsStreamAsync());
        await foreach (var item in parser.EnumerateAsync(patience.Token))
        {
            yield return (item.EventType, JsonNode.Parse(item.Data));
        }
    }
}

internal static class Answers
{
    public static async Task<JsonNode> ExpectAsync(this Task<HttpResponseMessage> request, HttpStatusCode status)
    {
        using var response = await request;
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{response.StatusCode} instead of {status}: {text}");
        return text.Length == 0 ? null : JsonNode.Parse(text);
    }

    /// <summary>The answer must be problem details of this status, which name the cause.</summary>
    public static async Task RefusedAsync(this Task<HttpResponseMessage> request, int status, string cause)
    {
        var type = (await request).Content.Headers.ContentType?.MediaType;
        var problem = await request.ExpectAsync((HttpStatusCode)status);
        Assert.Equal(("application/problem+json", status), (type, (int)problem["status"]));
        Assert.StartsWith("https://", (string)problem["type"], StringComparison.Ordinal);
        Assert.Contains(cause, (string)problem["detail"], StringComparison.Ordinal);
    }
}
