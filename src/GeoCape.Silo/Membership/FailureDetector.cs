namespace GeoCape.Silo.Membership;

/// <summary>A peer's row, and what its changes from one reading to the next have shown.</summary>
/// <param name="Row">As last read.</param>
/// <param name="Silence">The readings in a row that found no new heartbeat.</param>
/// <param name="WasHeard">Whether any reading found one.</param>
/// <param name="Suspicion">The first and the latest of this silo's unbroken run of votes against it.</param>
internal sealed record Peer(
    MembershipEntry Row, int Silence, bool WasHeard, (DateTime First, DateTime Last)? Suspicion);

/// <summary>
/// Follows the membership table, and names the peers that must go. It counts readings and compares no two machines'
/// clocks, so neither a wrong clock nor a pause of this silo's own evicts a peer.
/// </summary>
internal sealed class FailureDetector(SiloAddress self)
{
    public const int LongestSilence = 10;

    /// <summary>Time enough for a second vote, which comes where the peer is at fault and not the link.</summary>
    private static readonly TimeSpan LongestSuspicion = TimeSpan.FromSeconds(4);

    /// <summary>Every missed probe renews a vote. After this long without one, the peer answers again.</summary>
    private static readonly TimeSpan VoteLife = TimeSpan.FromSeconds(12);

    private int highestVersion;

    public IReadOnlyDictionary<SiloAddress, Peer> Peers { get; private set; } = new Dictionary<SiloAddress, Peer>();

    public MembershipEntry? Own { get; private set; }

    /// <summary>Redis has lost rows or changes that it once showed.</summary>
    public bool WentBack { get; private set; }

    public IEnumerable<Peer> Living => Peers.Values.Where(peer => peer.Row.Status != SiloStatus.Dead);

    /// <summary>
    /// Orleans' probes find neither a silo that answers them but has lost Redis, nor, for want of a second vote, a
    /// broken link between just two. Either would hold up every campaign with a grain there.
    /// </summary>
    public MembershipEntry? ToEvict => Living.FirstOrDefault(peer => peer.Silence >= LongestSilence
        || (Own?.Status == SiloStatus.Active
            && (peer.Suspicion?.Last - peer.Suspicion?.First >= LongestSuspicion
                || (peer.Row.Status == SiloStatus.Joining && SiloLabel.Of(peer.Row).IsForeign))))?.Row;

    public void Read(MembershipTableData table)
    {
        var rows = table.Members.Select(member => member.Item1).ToList();
        var own = rows.Find(row => row.SiloAddress.Equals(self));
        WentBack |= table.Version.Version < highestVersion;
        (Own, highestVersion) = (own, table.Version.Version);
        Peers = rows.Where(row => row != own).ToDictionary(row => row.SiloAddress, Follow);
    }

    /// <summary>While this silo could not use Redis, its peers may have been no better off.</summary>
    public void ResetSilence() => Peers = Peers.ToDictionary(peer => peer.Key, peer => peer.Value with { Silence = 0 });

    private Peer Follow(MembershipEntry row)
    {
        var vote = row.SuspectTimes?.Find(vote => vote.Item1.Equals(self))?.Item2;
        if (!Peers.TryGetValue(row.SiloAddress, out var known))
        {
            return new Peer(row, 0, false, vote is { } only ? (only, only) : null);
        }

        var isHeard = row.IAmAliveTime != known.Row.IAmAliveTime;
        var first = known.Suspicion is { } suspicion && vote - suspicion.Last < VoteLife ? suspicion.First : vote;
        return new Peer(
            row, isHeard ? 0 : known.Silence + 1, known.WasHeard || isHeard,
            vote is { } last ? (first!.Value, last) : null);
    }
}
