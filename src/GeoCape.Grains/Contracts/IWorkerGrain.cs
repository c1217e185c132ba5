namespace GeoCape.Grains.Contracts;

/// <summary>One core of the calling silo, by index. It pulls its work, so a new silo has some at once.</summary>
[Alias("geocape.IWorker")]
internal interface IWorkerGrain : IGrainWithIntegerKey
{
    /// <summary>Starts working in the background, unless it already is.</summary>
    [Alias("Start")]
    Task Start();

    /// <summary>Cancels its round, hands in the last offers, and leaves.</summary>
    [Alias("Stop")]
    Task Stop();
}
