using System.Net;
using GeoCape.Silo.Hosting;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Support;

/// <summary>A real Redis on loopback, which keeps its data in a workspace and ends with it.</summary>
internal sealed class RedisServer
{
    private readonly string program = RequiredTool.Find("redis-server");
    private readonly Workspace workspace;
    private readonly string[] settings;
    private int port;

    private RedisServer(Workspace workspace, string[] settings) =>
        (this.workspace, this.settings) = (workspace, settings);

    /// <summary>The value for <c>--cluster</c>.</summary>
    public string Address => $"127.0.0.1:{port}";

    public string Port => $"{port}";

    /// <summary>Where it keeps its data.</summary>
    public string Folder => workspace.PathOf($"redis-{port}");

    public ChildProcess Process { get; private set; }

    /// <summary>Skips the test where Redis is not installed.</summary>
    /// <param name="workspace">Owns the process and its files.</param>
    /// <param name="settings">Further arguments; they override the durable defaults.</param>
    public static async Task<RedisServer> StartAsync(Workspace workspace, params string[] settings)
    {
        var server = new RedisServer(workspace, settings);
        do
        {
            // Another test may take a port between finding it free and using it.
            server.port = Ports.Claim(IPAddress.Loopback, 0);
        }
        while (!await server.TryStartAsync());
        return server;
    }

    /// <summary>Runs <c>redis-cli</c> on it.</summary>
    public async Task<string> AskAsync(params string[] words) =>
        (await workspace.StartProgram(RequiredTool.Find("redis-cli"), ["-e", "-p", Port, .. words]).WaitAsync())
        .Expect(0).Output;

    public async Task KillAsync()
    {
        Process.Signal("KILL");
        await Process.WaitAsync();
    }

    /// <summary>Starts a killed server again, with the same address and data.</summary>
    public Task RestartAsync() => Eventually.TrueAsync("Redis gets its port back", TryStartAsync);

    private async Task<bool> TryStartAsync()
    {
        var folder = Directory.CreateDirectory(Folder).FullName;
        Process = workspace.StartProgram(
            program,
            [
                "--bind", "127.0.0.1", "--port", $"{port}", "--dir", folder, "--save", "",
                "--appendonly", "yes", "--appendfsync", "always", .. settings,
            ]);
        await Eventually.TrueAsync("Redis starts", () => Process.HasExited || Says("Ready to accept connections"));
        if (Process.HasExited)
        {
            var ended = await Process.WaitAsync();
            Assert.True(Says("Address already in use"), ended.Output + ended.Error);
        }

        return !Process.HasExited;
    }

    private bool Says(string text) => Process.Output.Contains(text, StringComparison.Ordinal);
}
