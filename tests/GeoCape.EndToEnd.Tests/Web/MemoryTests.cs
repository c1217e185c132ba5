using System.Net;
using System.Text.Json;
using GeoCape.EndToEnd.Tests.Support;
using static GeoCape.EndToEnd.Tests.Web.ApiClient;

namespace GeoCape.EndToEnd.Tests.Web;

public sealed class MemoryTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_small_heap_takes_one_large_campaign_after_another_and_refuses_what_cannot_fit()
    {
        workspace.Environment["DOTNET_GCHeapHardLimit"] = $"{256 << 20:x}";
        var silo = await SiloProcess.StartAsync(workspace, null, 1, "--http", "0");
        workspace.Environment["DOTNET_GCHeapHardLimit"] = null;
        using var api = new ApiClient(silo.Http);

        for (var number = 1; number <= 6; number++)
        {
            await api.SubmitAsync("name=large&timeLimit=0.1&strategies=prices", WriteInstance(260, number));
            Assert.Equal(1, (int)(await api.FollowAsync("large").LastAsync()).Data["finished"]);
            await api.GetAsync($"{Campaigns}/large/instances/day/result").ExpectAsync(HttpStatusCode.OK);
            await api.RemoveAsync("large");
        }

        var huge = WriteInstance(450, 1);
        await api.PostAsync(Campaigns, Form("", huge)).RefusedAsync(413, "does not fit this silo's memory");
        var refused = await workspace.RunAsync("submit", huge, "--gateway", silo.Gateway);
        Assert.Contains("does not fit this silo's memory", refused.Expect(2).Error);
        await api.SubmitAsync("name=small", Tiny);
    }

    /// <summary>With a setup between every two scenes: 2.5 MB for 260 of them.</summary>
    private string WriteInstance(int scenes, int setup)
    {
        var ids = Enumerable.Range(0, scenes).Select(scene => $"s{scene}").ToList();
        return workspace.Write("day.json", JsonSerializer.Serialize(new
        {
            gain = new { minSeparation = 13, maxSeparation = 25, valueAtMin = 1, valueAtMax = 0.6 },
            scenes = ids.Select((id, at) => new { id, windows = new int[][] { [at % 50, (at % 50) + 30] } }),
            setups = ids.SelectMany(one => ids.Except([one]).Select(to => new { @from = one, to, slots = setup })),
        }));
    }
}
