namespace GeoCape.Grains.Contracts;

/// <summary>Picks the one silo that reports the cluster's gauges, so that no sum counts twice. Its key is 0.</summary>
[Alias("geocape.IReporter")]
internal interface IReporterGrain : IGrainWithIntegerKey
{
    /// <summary>Whether a silo that is being scraped is the reporter, or has just become it.</summary>
    [Alias("Claim")]
    Task<bool> Claim(SiloAddress silo);
}
