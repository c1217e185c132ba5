using GeoCape.Grains.Contracts;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using GeoCape.Solvers.Rounds;
using Orleans.Concurrency;
using Orleans.Storage;

namespace GeoCape.Grains.Workers;

[StatelessWorker(1, removeIdleWorkers: false), Reentrant, GrainType("worker")]
internal sealed class WorkerGrain(
    IActivation activation, IGrains grains, CorePool pool, ProblemCache problems, SiloEvents events, SiloHealth health)
    : Grain, IWorkerGrain, IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private Task? working;
    private Grant? grant;
    private Assignment? assignment;
    private bool isRecalled;

    private bool IsStopping => stopping.IsCancellationRequested;

    private SolverCore Core => pool.Cores[(int)activation.Id.GetIntegerKey()];

    private ISchedulerGrain Scheduler => grains.Scheduler;

    public Task Start()
    {
        if (working is null && pool.IsOpen)
        {
            activation.StartHeartbeat(Beat, Timing.Heartbeat, keepsAlive: true);
            working = WorkAsync();
        }

        return Task.CompletedTask;
    }

    public async Task Stop()
    {
        stopping.Cancel();
        await Task.WhenAll(Scheduler.Retire(Core.Id), working ?? Task.CompletedTask);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        stopping.Cancel();
        return Task.CompletedTask;
    }

    public void Dispose() => stopping.Dispose();

    private async Task WorkAsync()
    {
        Grant? spent = null;
        while (!IsStopping && pool.IsOpen)
        {
            try
            {
                grant = null;
                if (health.Contact.IsOn)
                {
                    // It could neither load nor store, and would only keep the work from cores that can.
                    await Task.Delay(Timing.Retry);
                    continue;
                }

                (grant, isRecalled) = (await Scheduler.Choose(Core.Id, pool.Cores.Count, spent).Promptly(), false);
                if (grant is null)
                {
                    health.WorkAnswered();
                }

                // A campaign that cannot be reached counts as having no work, so that the others get their turn.
                spent = grant;
                spent = grant is not null && await ServeAsync(grant) ? grant : null;
            }
            catch (Exception failure) when (pool.IsOpen)
            {
                ReportUnreachable(failure);
                await Task.Delay(Timing.Retry);
            }
        }
    }

    /// <returns>Whether the campaign ran out of work, rather than the core being recalled.</returns>
    private async Task<bool> ServeAsync(Grant granted)
    {
        var campaign = grains.Campaign(granted.Campaign);
        Departure? departure = null;
        while (true)
        {
            var stays = !IsStopping && !isRecalled && !health.Contact.IsOn && Core.Current.IsCompleted;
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
        assignment = new Assignment(Core, grains.Instance(key), ticket, OnRoundEnded);
        try
        {
            return await assignment.RunAsync(problems.GetAsync(key), stopping.Token);
        }
        catch (Exception failure) when (pool.IsOpen)
        {
            ReportUnreachable(failure);
            return new Departure(ticket, Leaving.Lost, default);
        }
        finally
        {
            assignment = null;
        }
    }

    private void OnRoundEnded(RoundOrder order, RoundOutcome outcome, TimeSpan took)
    {
        events.OnRoundEnded(order.Strategy, outcome.End, took);
        health.WorkAnswered();
        if (outcome.End == RoundEnd.Crashed)
        {
            health.CrashesOf(order.Strategy).Fail($"a round of {order.Strategy} failed: {outcome.Message}");
        }
        else
        {
            health.CrashesOf(order.Strategy).Succeed();
        }
    }

    private void ReportUnreachable(Exception failure) => health.Work.Fail(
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
        if (grant is { } granted && !IsStopping)
        {
            RenewGrantAsync(granted).Ignore();
            if (assignment is { } current)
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
            assignment?.OnRecall(recall);
        }
    }

    private async Task RenewSeatAsync(Grant granted, Assignment current) =>
        current.OnRecall(await grains.Campaign(granted.Campaign).Renew(Core.Id, current.Ticket));
}
