using System.Net.Sockets;
using System.Text;
using static GeoCape.EndToEnd.Tests.Web.ApiClient;

namespace GeoCape.EndToEnd.Tests.Web;

public sealed class StalledUploadTests(IdleSilo silo) : IClassFixture<IdleSilo>
{
    private static readonly string Padding = new(' ', 2 << 20);

    [Fact]
    public async Task Uploads_that_go_silent_hold_nobody_up_and_are_dropped()
    {
        var large = silo.Workspace.Write("large.json", File.ReadAllText(Tiny) + Padding);
        TcpClient[] uploads = [new(), new(), new()];
        try
        {
            var answers = Task.WhenAll(uploads.Select(StallAsync));
            await silo.Api.SubmitAsync("name=small", Tiny);

            // Two get a turn and are dropped; the third is told to come back.
            var heads = (await answers.WaitAsync(TimeSpan.FromMinutes(3))).Order().ToList();
            Assert.Equal(["HTTP/1.1 408", "HTTP/1.1 408", "HTTP/1.1 503"], heads.Select(head => head[..12]));
            Assert.Contains("Retry-After: ", heads[2]);
            await silo.Api.SubmitAsync("name=large", large);
        }
        finally
        {
            Array.ForEach(uploads, upload => upload.Dispose());
        }
    }

    /// <returns>The beginning of the answer.</returns>
    private async Task<string> StallAsync(TcpClient upload)
    {
        await upload.ConnectAsync(silo.Api.BaseAddress.Host, silo.Api.BaseAddress.Port);
        var request = $"POST {Campaigns} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
            + $"Content-Length: {8 << 20}\r\n\r\n{Padding}";
        _ = upload.GetStream().WriteAsync(Encoding.ASCII.GetBytes(request)).AsTask();
        var answer = new byte[1000];
        return Encoding.ASCII.GetString(answer, 0, await upload.GetStream().ReadAtLeastAsync(answer, 12));
    }
}
