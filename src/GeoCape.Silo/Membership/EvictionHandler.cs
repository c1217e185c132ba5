using System.Net;
using GeoCape.Grains.Events;
using Microsoft.Extensions.Logging;

namespace GeoCape.Silo.Membership;

/// <summary>Ends a silo that is no longer a member, with one plain line where Orleans would dump core.</summary>
internal sealed class EvictionHandler(ILocalSiloDetails self, ILogger<EvictionHandler> log)
    : IFatalErrorHandler, ILifecycleParticipant<ISiloLifecycle>
{
    private const string Advice = "start it again to rejoin";

    private readonly Lock gate = new();
    private volatile bool hasJoined;

    public static string JoinAdvice(IPEndPoint address) =>
        $"it and the other silos must all reach one another, and they know it as {address}; "
        + "check --advertise, the firewall and the TLS options";

    public void Participate(ISiloLifecycle lifecycle) =>
        lifecycle.Subscribe<EvictionHandler>(ServiceLifecycleStage.Active, _ => Task.FromResult(hasJoined = true));

    public void VotedOut(string voters) => End(hasJoined
        ? $"this silo is no longer in the cluster, having been voted out by {voters}; others have its work; {Advice}"
        : $"this silo could not join the cluster: {JoinAdvice(self.SiloAddress.Endpoint)}");

    public void StoreWentBack() => End(
        "Redis has come back empty, or with older data, so this silo is no longer in the cluster; "
        + "restore Redis from a backup if it has lost campaigns, and then start the silos again");

    public void RowIsGone() => End(
        $"this silo is no longer in the cluster: it was away for long, or Redis has lost its data; {Advice}");

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        if (exception is null)
        {
            VotedOut("its peers");
        }

        End($"this silo cannot follow its cluster ({exception?.Message}); {Advice}");
    }

    private void End(string why)
    {
        // The first caller never lets go, so only one reason is given.
        lock (gate)
        {
            log.Fail(why);
            Environment.Exit(1);
        }
    }
}
