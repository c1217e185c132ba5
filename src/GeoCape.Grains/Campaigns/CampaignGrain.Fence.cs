using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using Orleans.Storage;

namespace GeoCape.Grains.Campaigns;

/// <summary>
/// A failover can leave an old activation running, whose figures the new one soon passes. So each activation rewrites
/// the campaign's document before it reads the figures, and an answer leaves only if that write is still the last.
/// </summary>
internal sealed partial class CampaignGrain : IIncomingGrainCallFilter
{
    /// <summary>A watcher hears of a store that does not answer before its own call times out.</summary>
    private static readonly TimeSpan WatcherPatience = TimeSpan.FromSeconds(4);

    Task IIncomingGrainCallFilter.Invoke(IIncomingGrainCallContext context) =>
        context.InterfaceMethod is { ReturnType.IsGenericType: true } method
        && method.DeclaringType == typeof(ICampaignGrain)
        && method.Name is not (nameof(Next) or nameof(Renew) or nameof(GetDemand))
            ? AnswerAsync(context)
            : context.Invoke();

    private async Task ClaimAsync(StoredCampaign settings)
    {
        try
        {
            await document.WriteAsync(settings);
        }
        catch (StorageException)
        {
            // A full store must still be read, and while it is full no figure moves.
        }
    }

    private async Task AnswerAsync(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (CampaignException)
        {
            await ConfirmAsync();
            throw;
        }

        try
        {
            var confirmed = ConfirmAsync();
            confirmed.Ignore();
            await (context.Result is CampaignUpdate && !await confirmed.EndsWithin(WatcherPatience)
                ? throw new StorageException("cannot read the store: it does not answer")
                : confirmed);
        }
        catch (StorageException failure) when (context.Result is CampaignStatus status)
        {
            context.Result = status with { StorageFault = failure.Message };
        }
        catch (StorageException failure) when (context.Result is CampaignUpdate update)
        {
            // The watcher stays, and gets these figures once they are confirmed.
            await Task.Delay(Timing.Retry);
            var cursor = context.Request.GetArgument(0) as WatchCursor ?? new WatchCursor(Guid.Empty, 0);
            context.Result =
                new CampaignUpdate(update.Status with { StorageFault = failure.Message }, [], [], cursor, true);
        }
    }

    private async Task ConfirmAsync()
    {
        if (!await document.IsCurrentAsync())
        {
            activation.DeactivateOnIdle();
            throw new InconsistentStateException($"campaign '{name}' has moved to another silo");
        }
    }
}
