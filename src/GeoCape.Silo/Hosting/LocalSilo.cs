using GeoCape.Core.Model;
using GeoCape.Grains.Local;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Storage;

namespace GeoCape.Silo.Hosting;

/// <summary>What a silo is to one command: the grains on a state folder, with no network and no Orleans.</summary>
internal sealed class LocalSilo : IDisposable
{
    private readonly SqliteGrainStorage sqlite;
    private readonly LocalGrains grains;

    /// <param name="state">The caller disposes it.</param>
    /// <param name="cores">They wait for <see cref="StartCores"/>.</param>
    /// <param name="parsed">Gives the instance of a stored text, where the caller has it already.</param>
    public LocalSilo(StateFolder state, CoreSettings cores, Func<string, Instance?> parsed)
    {
        sqlite = new SqliteGrainStorage(state.Database);
        grains = new LocalGrains(sqlite, cores, parsed);
        Campaigns = new CampaignClient(grains);
    }

    public CampaignClient Campaigns { get; }

    public void StartCores() => grains.Pool.Start();

    public void Dispose()
    {
        grains.Dispose();
        sqlite.Dispose();
    }
}
