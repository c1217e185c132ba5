using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Storage;

namespace GeoCape.Grains.Instances;

/// <summary>
/// Workers learn of an improvement at once; the campaign, and so every user, only when it is stored.
/// It lives on the silo of its first core, so most rounds cross no network.
/// </summary>
[Reentrant, PreferLocalPlacement, GrainType("instance")]
internal sealed class InstanceGrain : Grain, IInstanceGrain
{
    private static readonly TimeSpan LastOffers = TimeSpan.FromSeconds(2);

    private readonly IActivation activation;
    private readonly IGrains grains;
    private readonly ProblemCache problems;
    private readonly SiloEvents events;
    private readonly SiloHealth health;
    private readonly string key;
    private readonly Document<StoredSearch> document;
    private readonly ProofChunks chunks;
    private readonly WriteBehind writer;
    private readonly Signal changed = new();
    private Task<InstanceRun>? loading;
    private InstanceSummary? stored;
    private StoredProof? proof;
    private TimeSpan spentWhenTouched;
    private bool isDirty;
    private bool hasTurnedAway;
    private bool isForgotten;

    public InstanceGrain(
        IActivation activation, IGrains grains, Documents documents, ProblemCache problems, SiloEvents events,
        SiloHealth health)
    {
        (this.activation, this.grains, key) = (activation, grains, activation.Id.Key.ToString());
        (this.problems, this.events, this.health) = (problems, events, health);
        (document, chunks) = (documents.Search(key), new ProofChunks(documents, key));
        writer = new WriteBehind(TimeSpan.FromMilliseconds(250), StoreAndReportAsync, OnWriteFailure);
    }

    private ICampaignGrain Campaign => grains.Campaign(InstanceKey.CampaignOf(key));

    public async Task<Turn> Join(Ticket ticket)
    {
        try
        {
            var run = await RunAsync();
            return Hand(run, run.Next(ticket));
        }
        catch (InvalidDataException damage)
        {
            activation.DeactivateOnIdle();
            var failed =
                new InstanceSummary(ticket.Epoch, long.MaxValue, null, damage.Message, 0, 0, 0, null, null, 0, null, 0);
            await Campaign.Report(InstanceKey.HashOf(key), failed);
            return new Turn(null, null, default, Leaving.Finished, default);
        }
    }

    public async Task Offer(RoundReport report)
    {
        var run = await RunAsync(report.Round);
        var before = run.Knowledge;
        run.Take(report, isLast: false);
        if (run.Knowledge != before || run.IsOver)
        {
            Touch(run);
        }
    }

    public async Task<Turn> EndRound(RoundReport report, Ticket? ticket)
    {
        var run = await RunAsync(report.Round);
        run.Take(report, isLast: true);
        if (hasTurnedAway && !run.IsOver)
        {
            hasTurnedAway = false;
            Campaign.Reopen(InstanceKey.HashOf(key)).Ignore();
        }

        return Hand(run, ticket is null ? run.Leave(Leaving.Paused) : run.Next(ticket));
    }

    public async Task<News> Listen(Guid round, long knownVersion)
    {
        var run = await RunAsync(round);

        // Even without an improvement the time used is worth storing, though less often as a search grows old.
        // With a thousand instances running, these writes are most of what Redis gets.
        if (run.Spent - spentWhenTouched > TimeSpan.FromSeconds(Math.Clamp(run.Spent.TotalSeconds / 3, 0.5, 10)))
        {
            Touch(run);
        }

        await changed.WaitAsync(() => !run.IsRunning(round) || run.Knowledge.Version > knownVersion, Timing.Heartbeat);
        var isRunning = run.IsRunning(round);
        return new News(isRunning && run.Knowledge.Version > knownVersion ? run.Knowledge : null, !isRunning);
    }

    public async Task WarmStart(SolveResult start)
    {
        try
        {
            var run = await RunAsync();
            if (run.WarmStart(start))
            {
                Touch(run);
            }

            await writer.FlushAsync();
        }
        catch (InvalidDataException)
        {
            // The first core to come reports the damage, which must not hold up the rest of the submission.
            activation.DeactivateOnIdle();
        }
    }

    public async Task Halt(long epoch)
    {
        var run = await RunAsync();
        run.Halt(epoch);
        changed.Raise();
        await changed.WaitAsync(() => run.IsIdle, LastOffers);
        await writer.FlushAsync();
    }

    public async Task Forget()
    {
        isForgotten = true;
        activation.DeactivateOnIdle();
        if (loading is { IsCompletedSuccessfully: true })
        {
            (await loading).Halt(long.MaxValue);
            changed.Raise();
        }

        await writer.CloseAsync();
        await document.DeleteAsync();
        await chunks.DeleteAsync();
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (isDirty && !isForgotten)
        {
            await writer.FlushAsync().EndsWithin(LastOffers);
        }

        await writer.CloseAsync().EndsWithin(LastOffers);
    }

    private async Task<InstanceRun> RunAsync(Guid heardFrom = default)
    {
        var run = await (loading = loading is null or { IsFaulted: true } ? LoadAsync() : loading);
        run.DropLostRounds();
        run.Hear(heardFrom);
        return run;
    }

    private async Task<InstanceRun> LoadAsync()
    {
        var (read, problem) = (await document.ReadAsync(), await problems.GetAsync(key));
        var search = await SearchUpgrade.ReviewAsync(problem, read);
        var run = new InstanceRun(problem, search, TimeProvider.System);
        run.Improved += events.OnImproved;
        (stored, proof, spentWhenTouched) = (search?.Summary, search?.Proof, run.Spent);
        return run;
    }

    private Turn Hand(InstanceRun run, Turn turn)
    {
        hasTurnedAway |= turn is { Order: null, Leaving: Leaving.Crowded };
        Touch(run);
        return turn;
    }

    private void Touch(InstanceRun run)
    {
        (isDirty, spentWhenTouched) = (true, run.Spent);
        changed.Raise();
        writer.Request(urgent: run.IsIdle);
    }

    private async Task StoreAndReportAsync()
    {
        var run = await loading!;
        if (isDirty)
        {
            isDirty = false;
            var (checkpoint, parts) = (run.Checkpoint(), run.Priced);
            try
            {
                proof = await chunks.AppendAsync(proof, checkpoint.Proof!, parts);
                run.ForgetPriced(parts);
                await document.WriteAsync(checkpoint with { Proof = proof });
            }
            catch (StorageException)
            {
                isDirty = true;
                throw;
            }

            events.OnInstanceStored(stored, checkpoint.Summary);
            stored = checkpoint.Summary;
        }

        if (stored is { Epoch: > 0 })
        {
            await Campaign.Report(InstanceKey.HashOf(key), stored).WaitAsync(Timing.Lease / 2);
        }

        if (run.IsIdle && !isDirty)
        {
            // Only instances with a core stay in memory, however many a campaign has.
            activation.DeactivateOnIdle();
        }
    }

    private void OnWriteFailure(Exception failure)
    {
        if (failure is InconsistentStateException)
        {
            activation.DeactivateOnIdle();
        }
        else if (failure is StorageException && !health.Contact.IsOn)
        {
            // A silo that is cut off keeps quiet: its calls still arrive, and would hold up those that are not.
            Campaign.ReportStorageFault(failure.Message).Ignore();
        }
    }
}
