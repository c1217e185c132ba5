using GeoCape.Grains.Contracts;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using GeoCape.Solvers.Rounds;
using Orleans.Concurrency;
using Orleans.Storage;

namespace GeoCape.Grains.Workers;

[StatelessWorker(1, removeIdleWorkers: false), Reentrant, GrainType("worker")]
internal sealed class WorkerGrain(CorePool pool, ProblemCache problems, SiloEvents events, Troubles troubles)
    : Grain, IWorkerGrain
{
    private Task? working;
    private Grant? grant;
    private Stint? stint;
    private bool isRecalled;
    private bool isStopping;

    private SolverCore Core => pool.Cores[(int)this.GetPrimaryKeyLong()];

    private ISchedulerGrain Scheduler => GrainFactory.GetGrain<ISchedulerGrain>(0);

    public Task Start()
    {
        if (working is null && pool.IsOpen)
        {
            this.RegisterGrainTimer(
                Beat,
                new() { DueTime = Timing.Heartbeat, Period = Timing.Heartbeat, Interleave = true, KeepAlive = true });
            working = WorkAsync();
        }

        return Task.CompletedTask;
    }

    public async Task Stop()
    {
        isStopping = true;
        stint?.Heed(Recall.Now);
        await Task.WhenAll(Scheduler.Retire(Core.Id), working ?? Task.CompletedTask);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        isStopping = true;
        stint?.Heed(Recall.Now);
        return Task.CompletedTask;
    }

    private async Task WorkAsync()
    {
        Grant? spent = null;
        while (!isStopping && pool.IsOpen)
        {
            try
            {
                grant = null;
                if (troubles.Contact.IsOn)
                {
                    // It could neither load nor store, and would only keep the work from cores that can.
                    await Task.Delay(Timing.Retry);
                    continue;
                }

                (grant, isRecalled) = (await Scheduler.Choose(Core.Id, pool.Cores.Count, spent).Promptly(), false);
                if (grant is null)
                {
                    troubles.WorkAnswered();
                }

                // A campaign that cannot be reached counts as having no work, so that the others get their turn.
                spent = grant;
                spent = grant is not null && await ServeAsync(grant) ? grant : null;
            }
            catch (Exception failure) when (pool.IsOpen)
            {
                LoseTouch(failure);
                await Task.Delay(Timing.Retry);
            }
        }
    }

    /// <returns>Whether the campaign ran out of work, rather than the core being recalled.</returns>
    private async Task<bool> ServeAsync(Grant granted)
    {
        var campaign = GrainFactory.GetGrain<ICampaignGrain>(granted.Campaign);
        Departure? departure = null;
        while (true)
        {
            var stays = !isStopping && !isRecalled && !troubles.Contact.IsOn && Core.Current.IsCompleted;
            if (await campaign.Next(Core.Id, departure, stays ? granted : null).Promptly() is not { } ticket)
            {
                // A round that ignored its cancellation still has the thread.
                await Core.Current;
                return stays;
            }

            departure = await VisitAsync(InstanceKey.Of(granted.Campaign, ticket.Hash), ticket);
        }
    }

    private async Task<Departure> VisitAsync(string key, Ticket ticket)
    {
        stint = new Stint(Core, GrainFactory.GetGrain<IInstanceGrain>(key), ticket, OnRoundEnded);
        stint.Heed(isStopping ? Recall.Now : Recall.None);
        try
        {
            return await stint.RunAsync(problems.GetAsync(key));
        }
        catch (Exception failure) when (pool.IsOpen)
        {
            LoseTouch(failure);
            return new Departure(ticket, Leaving.Lost, default);
        }
        finally
        {
            stint = null;
        }
    }

    private void OnRoundEnded(RoundOrder order, RoundOutcome outcome, TimeSpan took)
    {
        events.OnRoundEnded(order.Strategy, outcome.End, took);
        troubles.WorkAnswered();
        if (outcome.End == RoundEnd.Crashed)
        {
            troubles.CrashesOf(order.Strategy).Fail($"a round of {order.Strategy} failed: {outcome.Message}");
        }
        else
        {
            troubles.CrashesOf(order.Strategy).Succeed();
        }
    }

    private void LoseTouch(Exception failure) => troubles.Work.Fail(
        "cores cannot reach their work, and keep asking: " + failure switch
        {
            OrleansException or TimeoutException or InconsistentStateException => "a silo is lost, or does not answer",
            StorageException => $"the silo that holds it {failure.Message}",
            _ => failure.Message,
        });

    /// <summary>
    /// Neither answer is waited for: the round goes on while the scheduler or the campaign fails over.
    /// </summary>
    private Task Beat()
    {
        if (grant is { } granted && !isStopping)
        {
            RenewGrantAsync(granted).Ignore();
            if (stint is { } current)
            {
                RenewSeatAsync(granted, current).Ignore();
            }
        }

        return Task.CompletedTask;
    }

    private async Task RenewGrantAsync(Grant granted)
    {
        if (await Scheduler.Renew(Core.Id, granted.Campaign) is not Recall.None and var recall
            && ReferenceEquals(grant, granted))
        {
            isRecalled = true;
            stint?.Heed(recall);
        }
    }

    private async Task RenewSeatAsync(Grant granted, Stint current) =>
        current.Heed(await GrainFactory.GetGrain<ICampaignGrain>(granted.Campaign).Renew(Core.Id, current.Ticket));
}
