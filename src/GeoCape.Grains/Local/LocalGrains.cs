using System.Collections.Concurrent;
using GeoCape.Core.Model;
using GeoCape.Grains.Campaigns;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Events;
using GeoCape.Grains.Instances;
using GeoCape.Grains.Scheduling;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using GeoCape.Grains.Workers;
using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Storage;

namespace GeoCape.Grains.Local;

/// <summary>
/// The same grains on the same store, in one process and without Orleans, whose start takes ten times as long as an
/// easy day. Nobody else may use the store meanwhile.
/// </summary>
internal sealed class LocalGrains : IGrains, IDisposable
{
    private readonly CancellationTokenSource shutdown = new();
    private readonly ConcurrentDictionary<string, ICampaignGrain> campaigns = [];
    private readonly ConcurrentDictionary<string, IInstanceGrain> instances = [];
    private readonly IWorkerGrain[] workers;
    private readonly SiloEvents events = new();
    private readonly SiloHealth health = new(NullLogger<SiloHealth>.Instance);
    private readonly Documents documents;
    private readonly ProblemCache problems;

    /// <param name="storage">Holds the campaigns.</param>
    /// <param name="cores">They wait until the pool is started.</param>
    /// <param name="parsed">Gives the instance of a stored text, where the caller has it already.</param>
    public LocalGrains(IGrainStorage storage, CoreSettings cores, Func<string, Instance?>? parsed = null)
    {
        documents = new Documents(storage, events, health);
        problems = new ProblemCache(documents, parsed);
        Pool = new CorePool(cores, this);
        Archive = new LocalArchive(Host("archive", _ => new ArchiveGrain(documents, problems, MemoryBudget.Unlimited)));
        Scheduler = new LocalScheduler(Host("scheduler", own => new SchedulerGrain(own, this, documents)));
        workers = new IWorkerGrain[cores.Threads];
        for (var index = 0; index < workers.Length; index++)
        {
            workers[index] = new LocalWorker(Host(
                GrainIdKeyExtensions.CreateIntegerKey(index).ToString(),
                own => new WorkerGrain(own, this, Pool, problems, events, health)));
        }
    }

    public CorePool Pool { get; }

    public IArchiveGrain Archive { get; }

    public ISchedulerGrain Scheduler { get; }

    public ICampaignGrain Campaign(string name) => campaigns.GetOrAdd(name, _ => new LocalCampaign(
        Host(name, own => new CampaignGrain(own, this, documents, NullLogger<CampaignGrain>.Instance))));

    public IInstanceGrain Instance(string key) => instances.GetOrAdd(key, _ => new LocalInstance(
        Host(key, own => new InstanceGrain(own, this, documents, problems, events, health))));

    public IWorkerGrain Worker(int index) => workers[index];

    /// <summary>Waits for nothing: what is not stored by now is lost.</summary>
    public void Dispose()
    {
        Pool.Dispose();
        shutdown.Cancel();
    }

    private LocalActivation Host(string key, Func<IActivation, Grain> create) =>
        new(GrainId.Create("local", key), create, shutdown.Token);
}
