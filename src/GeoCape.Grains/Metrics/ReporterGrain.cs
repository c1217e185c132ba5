using GeoCape.Grains.Contracts;
using GeoCape.Grains.Waiting;
using Orleans.Placement;

namespace GeoCape.Grains.Metrics;

/// <summary>It lives on the first silo to ask, so it forgets the reporter only when that silo is gone.</summary>
[PreferLocalPlacement, GrainType("reporter")]
internal sealed class ReporterGrain(ISiloStatusOracle membership) : Grain, IReporterGrain
{
    /// <summary>Prometheus keeps a sample current this long, so an earlier change could show two.</summary>
    private static readonly TimeSpan Term = TimeSpan.FromMinutes(5);

    private SiloAddress? reporter;
    private TimeSpan heard;

    public Task<bool> Claim(SiloAddress silo)
    {
        var now = TimeProvider.System.Now();
        var isGranted =
            reporter is null || reporter.Equals(silo) || now - heard > Term || membership.IsDeadSilo(reporter);
        if (isGranted)
        {
            (reporter, heard) = (silo, now);
        }

        return Task.FromResult(isGranted);
    }
}
