using GeoCape.Grains.Events;
using Microsoft.Extensions.Logging;

namespace GeoCape.Silo.Membership;

/// <summary>Says when a peer joins, leaves or is lost, and why.</summary>
internal sealed class PeerLog(ILogger log)
{
    /// <summary>A healthy silo on a busy machine may miss a heartbeat or two.</summary>
    private static readonly TimeSpan TellingSilence = TimeSpan.FromSeconds(5);

    private IReadOnlyDictionary<SiloAddress, Peer>? earlier;

    /// <summary>Those who voted a silo out, by name; empty for one that left by itself.</summary>
    public static string VotersOf(MembershipEntry row, FailureDetector detector)
    {
        var voters = (row.SuspectTimes ?? []).Select(vote => vote.Item1).Distinct().ToList();
        return voters.Contains(row.SiloAddress) ? "" : string.Join(" and ", voters.Select(voter =>
            detector.Peers.TryGetValue(voter, out var peer) ? $"silo {SiloLabel.Of(peer.Row).Name}"
            : voter.Equals(detector.Own?.SiloAddress) ? "this silo"
            : $"the silo at {voter.Endpoint}"));
    }

    public void Tell(FailureDetector detector)
    {
        // One that is out itself has missed what happened, and is about to say so.
        if (detector.Own?.Status == SiloStatus.Dead)
        {
            return;
        }

        var active = detector.Living.Count(peer => peer.Row.Status == SiloStatus.Active)
            + (detector.Own?.Status == SiloStatus.Active ? 1 : 0);
        foreach (var (address, peer) in detector.Peers)
        {
            var before = earlier?.GetValueOrDefault(address)?.Row.Status;
            if (earlier is not null && before != peer.Row.Status)
            {
                Tell(detector, peer, before, $"silos active: {active}");
            }
        }

        earlier = detector.Peers;
    }

    private static string WhyLost(FailureDetector detector, Peer peer) =>
        detector.Peers.Keys.Append(detector.Own?.SiloAddress)
            .Any(other => other?.IsSuccessorOf(peer.Row.SiloAddress) == true)
            ? "it was started again"
            : peer.Row.SuspectTimes?.Max(vote => (DateTime?)vote.Item2) - peer.Row.IAmAliveTime >= TellingSilence
                ? "it is dead, frozen or cut off from Redis"
                : "it reaches Redis, but not all of its peers";

    private void Tell(FailureDetector detector, Peer peer, SiloStatus? before, string count)
    {
        var (silo, label) = (SiloLabel.Describe(peer.Row), SiloLabel.Of(peer.Row));
        var voters = VotersOf(peer.Row, detector);
        switch (peer.Row.Status)
        {
            case SiloStatus.Active:
                log.Note($"{silo} has joined; {count}");
                break;
            case SiloStatus.Dead when label.IsForeign && before is null or SiloStatus.Joining:
                log.Warn($"{silo} is refused: it runs release {label.Release}");
                break;
            case SiloStatus.Dead when voters.Length == 0:
                log.Note($"{silo} has left; {count}");
                break;
            case SiloStatus.Dead when before == SiloStatus.Joining:
                log.Warn($"{silo} could not join: it has ended, or not every silo reaches it");
                break;
            case SiloStatus.Dead:
                log.Warn($"{silo} is lost: {WhyLost(detector, peer)}; voted out by {voters}; {count}");
                break;
        }
    }
}
