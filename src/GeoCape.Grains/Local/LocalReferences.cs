using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;

namespace GeoCape.Grains.Local;

/// <summary>Passes calls to a grain of this process. Generating these at run time would slow the start.</summary>
internal abstract class LocalReference<TGrain>(LocalActivation activation)
    where TGrain : class
{
    protected Task Tell(Func<TGrain, Task> call) => activation.CallAsync(grain => call((TGrain)(object)grain));

    protected async Task<T> Ask<T>(Func<TGrain, Task<T>> call) =>
        await (Task<T>)await activation.CallAsync(grain => call((TGrain)(object)grain)).ConfigureAwait(false);
}

internal sealed class LocalArchive(LocalActivation activation)
    : LocalReference<IArchiveGrain>(activation), IArchiveGrain
{
    public Task Put(Definition[] definitions) => Tell(grain => grain.Put(definitions));

    public Task<string?> GetInstance(string instanceKey) => Ask(grain => grain.GetInstance(instanceKey));

    public Task<ArchivedResult?> GetResult(string instanceKey) => Ask(grain => grain.GetResult(instanceKey));

    public Task<InstanceSummary?> GetSummary(string instanceKey) => Ask(grain => grain.GetSummary(instanceKey));

    public Task<ArchivedHistory> GetHistory(string instanceKey) => Ask(grain => grain.GetHistory(instanceKey));
}

internal sealed class LocalCampaign(LocalActivation activation)
    : LocalReference<ICampaignGrain>(activation), ICampaignGrain
{
    public Task<bool> Prepare(Submission submission) => Ask(grain => grain.Prepare(submission));

    public Task Commit(Submission submission) => Tell(grain => grain.Commit(submission));

    public Task<CampaignItem[]> PrepareAddition(CampaignItem[] items) => Ask(grain => grain.PrepareAddition(items));

    public Task Add(CampaignItem[] items) => Tell(grain => grain.Add(items));

    public Task Stop() => Tell(grain => grain.Stop());

    public Task Resume(CampaignChanges changes) => Tell(grain => grain.Resume(changes));

    public Task Delete() => Tell(grain => grain.Delete());

    public Task<CampaignStatus> GetStatus() => Ask(grain => grain.GetStatus());

    public Task<InstanceStatus[]> GetInstances(int offset, int count) =>
        Ask(grain => grain.GetInstances(offset, count));

    public Task<InstancePage> Query(InstanceQuery query) => Ask(grain => grain.Query(query));

    public Task<InstanceStatus?> FindInstance(string name) => Ask(grain => grain.FindInstance(name));

    public Task<CampaignUpdate> Watch(WatchCursor? cursor) => Ask(grain => grain.Watch(cursor));

    public Task<Ticket?> Next(string core, Departure? departure, Grant? grant) =>
        Ask(grain => grain.Next(core, departure, grant));

    public Task<Recall> Renew(string core, Ticket ticket) => Ask(grain => grain.Renew(core, ticket));

    public Task Report(string hash, InstanceSummary summary) => Tell(grain => grain.Report(hash, summary));

    public Task Reopen(string hash) => Tell(grain => grain.Reopen(hash));

    public Task ReportStorageFault(string message) => Tell(grain => grain.ReportStorageFault(message));

    public Task<Demand> GetDemand() => Ask(grain => grain.GetDemand());
}

internal sealed class LocalInstance(LocalActivation activation)
    : LocalReference<IInstanceGrain>(activation), IInstanceGrain
{
    public Task<Turn> Join(Ticket ticket) => Ask(grain => grain.Join(ticket));

    public Task Offer(RoundReport report) => Tell(grain => grain.Offer(report));

    public Task<Turn> EndRound(RoundReport report, Ticket? ticket) => Ask(grain => grain.EndRound(report, ticket));

    public Task<News> Listen(Guid round, long knownVersion) => Ask(grain => grain.Listen(round, knownVersion));

    public Task WarmStart(SolveResult start) => Tell(grain => grain.WarmStart(start));

    public Task Halt(long epoch) => Tell(grain => grain.Halt(epoch));

    public Task Forget() => Tell(grain => grain.Forget());
}

internal sealed class LocalScheduler(LocalActivation activation)
    : LocalReference<ISchedulerGrain>(activation), ISchedulerGrain
{
    public Task Wake(string campaign, int priority) => Tell(grain => grain.Wake(campaign, priority));

    public Task Remove(string campaign) => Tell(grain => grain.Remove(campaign));

    public Task<string[]> List(bool openOnly) => Ask(grain => grain.List(openOnly));

    public Task<Grant?> Choose(string core, int siloCores, Grant? spent) =>
        Ask(grain => grain.Choose(core, siloCores, spent));

    public Task<Recall> Renew(string core, string campaign) => Ask(grain => grain.Renew(core, campaign));

    public Task Retire(string core) => Tell(grain => grain.Retire(core));

    public Task<ClusterLoad> GetLoad() => Ask(grain => grain.GetLoad());
}

internal sealed class LocalWorker(LocalActivation activation)
    : LocalReference<IWorkerGrain>(activation), IWorkerGrain
{
    public Task Start() => Tell(grain => grain.Start());

    public Task Stop() => Tell(grain => grain.Stop());
}
