using System.Diagnostics.Metrics;

namespace GeoCape.Grains.Metrics;

/// <summary>Counts the peers that went from active to dead with no goodbye, which a scaled-down one says.</summary>
internal sealed class LostSilos : ISiloStatusListener
{
    private readonly HashSet<SiloAddress> active = [];
    private long count;

    public LostSilos(Meter meter, ISiloStatusOracle membership)
    {
        meter.CreateObservableCounter(
            "geocape.silos.lost", () => Interlocked.Read(ref count), null, "Peers that died without handing over.");
        membership.SubscribeToSiloStatusEvents(this);
    }

    public void SiloStatusChangeNotification(SiloAddress updatedSilo, SiloStatus status)
    {
        lock (active)
        {
            if (status == SiloStatus.Active)
            {
                active.Add(updatedSilo);
            }
            else if (active.Remove(updatedSilo) && status == SiloStatus.Dead)
            {
                Interlocked.Increment(ref count);
            }
        }
    }
}
