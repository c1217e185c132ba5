using Microsoft.Extensions.DependencyInjection;
using Orleans.Timers;

namespace GeoCape.Grains.Waiting;

/// <summary>
/// What a grain asks of its host. Those that <c>solve</c> runs without Orleans must use this, and not the members that
/// they inherit from <see cref="Grain"/>.
/// </summary>
internal interface IActivation
{
    GrainId Id { get; }

    bool HasReminders { get; }

    /// <summary>Calls back once a heartbeat, between the grain's other turns, until it is disposed.</summary>
    IDisposable StartHeartbeat(Func<Task> beat, TimeSpan first, bool keepsAlive = false);

    /// <summary>Lets the calls under way end. Later ones go to a new activation.</summary>
    void DeactivateOnIdle();
}

internal sealed class OrleansActivation(IGrainContext context, ITimerRegistry timers) : IActivation
{
    public GrainId Id => context.GrainId;

    public bool HasReminders => context.ActivationServices.GetService<IReminderTable>() is not null;

    public IDisposable StartHeartbeat(Func<Task> beat, TimeSpan first, bool keepsAlive = false) =>
        timers.RegisterGrainTimer(
            context,
            static (callback, _) => callback(),
            beat,
            new() { DueTime = first, Period = Timing.Heartbeat, Interleave = true, KeepAlive = keepsAlive });

    public void DeactivateOnIdle() =>
        context.Deactivate(new DeactivationReason(DeactivationReasonCode.ApplicationRequested, "the grain asked to"));
}
