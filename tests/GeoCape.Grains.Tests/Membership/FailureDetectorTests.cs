using System.Net;
using GeoCape.Core;
using GeoCape.Silo.Membership;

namespace GeoCape.Grains.Tests.Membership;

public sealed class FailureDetectorTests
{
    private static readonly SiloAddress Self = SiloAddress.New(IPAddress.Loopback, 1, 1);
    private static readonly SiloAddress Other = SiloAddress.New(IPAddress.Loopback, 2, 1);
    private static readonly SiloAddress Third = SiloAddress.New(IPAddress.Loopback, 3, 1);

    private readonly FailureDetector detector = new(Self);

    [Fact]
    public void A_peer_is_evicted_by_its_silence_and_not_by_its_clock()
    {
        Assert.All(Enumerable.Range(0, 30), beat => Assert.False(Evicts(Row(heartbeat: -beat))));
        Assert.All(Enumerable.Range(0, FailureDetector.LongestSilence), _ => Assert.False(Evicts(Row(heartbeat: 1))));
        Assert.True(Evicts(Row(heartbeat: 1)));
    }

    [Fact]
    public void Silence_does_not_count_across_an_outage_of_this_silos_own()
    {
        for (var beat = 0; beat < 30; beat++)
        {
            Assert.False(Evicts(Row(heartbeat: 1)));
            if (beat % (FailureDetector.LongestSilence - 1) == 0)
            {
                detector.ResetSilence();
            }
        }
    }

    [Theory]
    [InlineData(true, true, 0, 3, 6)]
    [InlineData(true, false, 0, 0, 0, 0, 0, 0)]
    [InlineData(true, false, 0, 3, 60, 63)]
    [InlineData(false, false, 0, 3, 6, 9)]
    public void Only_an_own_vote_that_keeps_being_renewed_condemns(bool isOwn, bool evicts, params int[] votes)
    {
        var verdicts = votes.Select((at, beat) =>
        {
            var row = Row(beat);
            row.AddSuspector(isOwn ? Self : Third, DateTime.UnixEpoch.AddSeconds(at));
            return Evicts(row);
        });

        Assert.Equal([.. votes[1..].Select(_ => false), evicts], verdicts.ToList());
    }

    [Theory]
    [InlineData("old", true)]
    [InlineData("new (geocape 99.0.0)", true)]
    [InlineData("", false)]
    public void Another_release_is_evicted_as_it_tries_to_join(string name, bool evicts) =>
        Assert.Equal(evicts, Evicts(Row(0, name, SiloStatus.Joining)));

    [Fact]
    public void A_table_of_an_earlier_version_is_noticed()
    {
        Evicts(Row(0), version: 7);
        Assert.False(detector.WentBack);
        Evicts(Row(0), version: 6);
        Assert.True(detector.WentBack);
    }

    private static MembershipEntry Row(int heartbeat, string name = "", SiloStatus status = SiloStatus.Active) => new()
    {
        SiloAddress = Other,
        SiloName = name is [_, ..] ? name : new SiloLabel("peer", ProductVersion.Text).ToString(),
        Status = status,
        IAmAliveTime = DateTime.UnixEpoch.AddSeconds(heartbeat),
    };

    private bool Evicts(MembershipEntry peer, int version = 1)
    {
        var own = new MembershipEntry { SiloAddress = Self, Status = SiloStatus.Active };
        detector.Read(new MembershipTableData([new(own, ""), new(peer, "")], new TableVersion(version, "")));
        return detector.ToEvict == peer;
    }
}
