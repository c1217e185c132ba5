using GeoCape.EndToEnd.Tests.Support;

namespace GeoCape.EndToEnd.Tests.Web;

/// <summary>One silo for all the tests of a class, each of which deletes the campaigns it leaves open.</summary>
public abstract class SharedSilo(int threads, params string[] options) : IAsyncLifetime
{
    internal Workspace Workspace { get; } = new();

    internal ApiClient Api { get; private set; }

    public async ValueTask InitializeAsync() =>
        Api = new ApiClient((await SiloProcess.StartAsync(Workspace, null, threads, ["--http", "0", .. options])).Http);

    public ValueTask DisposeAsync()
    {
        Api?.Dispose();
        Workspace.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }
}

public sealed class WorkingSilo() : SharedSilo(1);

/// <summary>It has no core, so whatever it takes stays in its queue of three.</summary>
public sealed class IdleSilo() : SharedSilo(0, "--max-queue", "3");
