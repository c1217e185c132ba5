namespace GeoCape.Grains.Contracts;

/// <summary>Finds a grain, whether Orleans runs it or this process alone.</summary>
internal interface IGrains
{
    IArchiveGrain Archive { get; }

    ISchedulerGrain Scheduler { get; }

    ICampaignGrain Campaign(string name);

    IInstanceGrain Instance(string key);

    IWorkerGrain Worker(int index);
}

internal sealed class OrleansGrains(IGrainFactory factory) : IGrains
{
    public IArchiveGrain Archive => factory.GetGrain<IArchiveGrain>(0);

    public ISchedulerGrain Scheduler => factory.GetGrain<ISchedulerGrain>(0);

    public ICampaignGrain Campaign(string name) => factory.GetGrain<ICampaignGrain>(name);

    public IInstanceGrain Instance(string key) => factory.GetGrain<IInstanceGrain>(key);

    public IWorkerGrain Worker(int index) => factory.GetGrain<IWorkerGrain>(index);
}
