using System.Diagnostics;

namespace GeoCape.Readers.Native;

/// <summary>
/// Ends this process when one step takes far more memory than its input explains. A damaged count can make a library
/// allocate without end, which would exhaust the machine before the parent's patience.
/// </summary>
internal sealed class MemoryGuard
{
    private const long Always = 128 << 20;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(25);

    private volatile Step step = new(0);

    public MemoryGuard() => new Thread(Watch) { IsBackground = true }.Start();

    /// <summary>Begins a step that may take so many bytes beyond the usual.</summary>
    public void Allow(long bytes) => step = new Step(bytes);

    private void Watch()
    {
        for (var (watched, before) = (step, Environment.WorkingSet); ; Thread.Sleep(Interval))
        {
            var (used, current) = (Environment.WorkingSet, step);
            if (current != watched)
            {
                (watched, before) = (current, Environment.WorkingSet);
            }
            else if (used - before > Always + watched.Bytes)
            {
                Process.GetCurrentProcess().Kill();
            }
        }
    }

    private sealed class Step(long bytes)
    {
        public long Bytes => bytes;
    }
}
