using GeoCape.Grains.Events;

namespace GeoCape.Silo.Hosting;

/// <summary>Counts what a silo has done, for the last line of its log.</summary>
internal sealed class SiloCounters : IIncomingGrainCallFilter
{
    private long calls;
    private long rounds;
    private long solverTicks;
    private long writes;
    private long bytes;

    public SiloCounters(SiloEvents events)
    {
        events.RoundEnded += (_, _, took) =>
        {
            Interlocked.Increment(ref rounds);
            Interlocked.Add(ref solverTicks, took.Ticks);
        };
        events.Wrote += size =>
        {
            Interlocked.Increment(ref writes);
            Interlocked.Add(ref bytes, size);
        };
    }

    public Task Invoke(IIncomingGrainCallContext context)
    {
        if (context.Grain is not SystemTarget)
        {
            Interlocked.Increment(ref calls);
        }

        return context.Invoke();
    }

    public override string ToString() =>
        $"{rounds} rounds, {TimeSpan.FromTicks(solverTicks).TotalSeconds:0.0} solver seconds, {calls} grain calls, "
        + $"{writes} writes, {bytes} bytes written";
}
