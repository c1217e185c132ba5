namespace GeoCape.Grains.Contracts;

/// <summary>Tells of the cores of one silo. Its key is that silo's address, and its caller places it there.</summary>
[Alias("geocape.ISiloLoad")]
internal interface ISiloLoadGrain : IGrainWithStringKey
{
    /// <returns>Null where it could not be placed on its silo.</returns>
    [Alias("Get"), ResponseTimeout("00:00:03")]
    Task<SiloLoad?> Get();
}

[GenerateSerializer, Immutable, Alias("geocape.SiloLoad")]
internal sealed record SiloLoad(string Name, int Cores, int BusyCores);
