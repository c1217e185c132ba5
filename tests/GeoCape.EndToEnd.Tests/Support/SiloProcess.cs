using System.Text.RegularExpressions;

namespace GeoCape.EndToEnd.Tests.Support;

/// <summary>A <c>geocape silo</c> process that is ready for work, on free loopback ports.</summary>
internal sealed record SiloProcess(ChildProcess Process)
{
    /// <summary>The value for <c>--gateway</c>.</summary>
    public string Gateway => Announced("gateway");

    /// <summary>The base URL of a silo that was started with <c>--http</c>.</summary>
    public string Http => Announced("http");

    /// <param name="workspace">Owns the process.</param>
    /// <param name="redis">The cluster to join; null for a silo on its own, with its state in the workspace.</param>
    /// <param name="threads">Its solver threads.</param>
    /// <param name="options">Further arguments.</param>
    public static async Task<SiloProcess> StartAsync(
        Workspace workspace, RedisServer redis, int threads = 1, params string[] options)
    {
        string[] cluster = redis is null ? [] : ["--cluster", redis.Address];
        var process = workspace.Start(
            ["silo", "--threads", $"{threads}", "--gateway-port", "0", .. cluster, .. options]);
        await process.WaitForAsync("silo ready: ");
        return new SiloProcess(process);
    }

    /// <summary>Sends a signal that ends it, such as KILL or TERM, and waits for that.</summary>
    public Task<Finished> EndAsync(string signal)
    {
        Process.Signal(signal);
        return Process.WaitAsync();
    }

    private string Announced(string what) =>
        Regex.Match(Process.Error, $@"silo ready: .*, {what} ([^\s,]+)").Groups[1].Value;
}
