using System.Diagnostics;
using GeoCape.Core;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using GeoCape.Silo.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace GeoCape.Silo.Membership;

/// <summary>
/// Reads the membership table and writes this silo's heartbeat there once a second. Orleans does both too, but after
/// a few failures only once a minute. Redis is the arbiter: the silos that reach it go on, however few they are.
/// </summary>
internal sealed class MembershipMonitor(
    IMembershipTable table, IClusterMembershipService membership, ILocalSiloDetails self, RedisCluster redis,
    SiloHealth health, EvictionHandler eviction, ILogger<MembershipMonitor> log)
    : ILifecycleParticipant<ISiloLifecycle>, IDisposable
{
    /// <summary>Orleans has opened the table by this stage, and writes this silo's row in the next.</summary>
    private const int BeforeJoining = ServiceLifecycleStage.AfterRuntimeGrainServices - 1;

    private readonly FailureDetector detector = new(self.SiloAddress);
    private readonly PeerLog peers = new(log);
    private readonly CancellationTokenSource stopping = new();

    public void Participate(ISiloLifecycle lifecycle)
    {
        lifecycle.Subscribe<MembershipMonitor>(BeforeJoining, stop => Task.Run(() => RefuseToMixAsync(stop), stop));
        lifecycle.Subscribe<MembershipMonitor>(
            ServiceLifecycleStage.AfterRuntimeGrainServices + 1,
            _ =>
            {
                Task.Run(MonitorAsync, CancellationToken.None).Ignore();
                return Task.CompletedTask;
            },
            _ => stopping.CancelAsync());
    }

    public void Dispose() => stopping.Dispose();

    /// <summary>The rows of another release may be all that a crash or a backup has left of it.</summary>
    /// <exception cref="BadInputException">A silo of another release is alive.</exception>
    private async Task RefuseToMixAsync(CancellationToken cancellation)
    {
        var rows = await ReadAsync(cancellation);
        for (var waited = 0; detector.Living.Where(IsForeign).ToList() is [var first, ..] foreign; waited++)
        {
            if (foreign.Find(peer => peer.WasHeard) is { Row: var alive })
            {
                throw new BadInputException(
                    $"{SiloLabel.Describe(alive)} runs release {SiloLabel.Of(alive).Release}, and this is "
                    + $"{ProductVersion.Text}; releases do not mix, so stop all of its silos first");
            }

            if (waited == 0)
            {
                log.Note($"waiting to see whether the silos of release {SiloLabel.Of(first.Row).Release} are gone");
            }

            await (detector.ToEvict is { } gone ? EvictAsync(gone, rows) : Task.Delay(Timing.Heartbeat, cancellation));
            rows = await ReadAsync(cancellation);
        }

        static bool IsForeign(Peer peer) => SiloLabel.Of(peer.Row).IsForeign;
    }

    private async Task MonitorAsync()
    {
        while (!stopping.IsCancellationRequested)
        {
            var started = Stopwatch.GetTimestamp();
            try
            {
                await BeatAsync();
            }
            catch (RedisClusteringException)
            {
                eviction.StoreWentBack();
            }
            catch (Exception failure) when (!stopping.IsCancellationRequested)
            {
                detector.ResetSilence();
                health.Contact.Fail(
                    $"Redis at {redis} is out of reach, and work here waits{Hint(failure)}",
                    Stopwatch.GetElapsedTime(started));
            }

            await Task.Delay(Timing.Heartbeat);
        }

        static string Hint(Exception failure) => failure is RedisConnectionException or TimeoutException
            ? ""
            : $": {StorageException.RedisCause(failure) ?? failure.Message}";
    }

    private async Task BeatAsync()
    {
        var rows = await ReadAsync(CancellationToken.None);
        health.Contact.Succeed();
        if (detector.WentBack)
        {
            eviction.StoreWentBack();
        }
        else if (detector.Own is not { } own)
        {
            eviction.RowIsGone();
        }
        else if (own.Status != SiloStatus.Dead)
        {
            await ServeAsync(rows);
        }
        else if (PeerLog.VotersOf(own, detector) is [_, ..] voters)
        {
            eviction.VotedOut(voters);
        }
    }

    private async Task ServeAsync(MembershipTableData rows)
    {
        CatchUp(rows.Version.Version);
        try
        {
            await table.UpdateIAmAliveAsync(new() { SiloAddress = self.SiloAddress, IAmAliveTime = DateTime.UtcNow });
            health.Writes.Succeed();
        }
        catch (RedisServerException refusal)
        {
            detector.ResetSilence();
            health.WriteFailed(StorageException.RedisCause(refusal) ?? refusal.Message);
            return;
        }

        if (detector.ToEvict is { } row && await EvictAsync(row, rows))
        {
            CatchUp(rows.Version.Version + 1);
        }
    }

    private async Task<MembershipTableData> ReadAsync(CancellationToken cancellation)
    {
        var rows = await table.ReadAllAsync(cancellation);
        detector.Read(rows);
        peers.Tell(detector);
        return rows;
    }

    /// <summary>It fails if the table has changed since, so of two silos that evict each other one stays.</summary>
    private Task<bool> EvictAsync(MembershipEntry row, MembershipTableData rows) => table.UpdateRowAsync(
        new MembershipEntry
        {
            SiloAddress = row.SiloAddress,
            SiloName = row.SiloName,
            HostName = row.HostName,
            RoleName = row.RoleName,
            ProxyPort = row.ProxyPort,
            StartTime = row.StartTime,
            IAmAliveTime = row.IAmAliveTime,
            Status = SiloStatus.Dead,
            SuspectTimes = [Tuple.Create(self.SiloAddress, DateTime.UtcNow)],
        },
        rows.Version.VersionEtag,
        rows.Version.Next());

    private void CatchUp(int version)
    {
        if (membership.CurrentSnapshot.Version.Value < version)
        {
            membership.Refresh(new MembershipVersion(version)).AsTask().Ignore();
        }
    }
}
