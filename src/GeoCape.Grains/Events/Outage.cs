using GeoCape.Grains.Waiting;
using Microsoft.Extensions.Logging;

namespace GeoCape.Grains.Events;

/// <summary>
/// One kind of trouble, which the log shows once when it begins, once for each new cause, and once when it is over.
/// Thread-safe.
/// </summary>
/// <param name="log">Gets the lines.</param>
/// <param name="recovery">What to say at the end.</param>
/// <param name="calm">How long a success must go without a failure, so that trouble which flickers is one.</param>
internal sealed class Outage(ILogger log, string recovery, TimeSpan calm)
{
    /// <summary>Causes that quote an address or a number might never repeat.</summary>
    private const int MostCauses = 4;

    private readonly Lock gate = new();
    private readonly List<string> causes = [];
    private TimeSpan began;
    private object? mending;

    public bool IsOn => Age is not null;

    /// <summary>How long it has lasted; null when all is well.</summary>
    public TimeSpan? Age
    {
        get
        {
            lock (gate)
            {
                return causes.Count > 0 ? TimeProvider.System.Now() - began : null;
            }
        }
    }

    /// <param name="warning">What to say, unless it has been said.</param>
    /// <param name="waited">How long the attempt that failed had been waiting.</param>
    public void Fail(string warning, TimeSpan waited = default)
    {
        lock (gate)
        {
            (began, mending) = (causes.Count > 0 ? began : TimeProvider.System.Now() - waited, null);
            if (causes.Count < MostCauses && !causes.Contains(warning))
            {
                causes.Add(warning);
                log.Warn(warning);
            }
        }
    }

    public void Succeed()
    {
        lock (gate)
        {
            if (mending is null && Age is { } age)
            {
                EndAsync(mending = new(), $"{recovery}, after {age.TotalSeconds:0} s").Ignore();
            }
        }
    }

    private async Task EndAsync(object attempt, string news)
    {
        await Task.Delay(calm).ConfigureAwait(false);
        lock (gate)
        {
            if (mending == attempt)
            {
                causes.Clear();
                mending = null;
                log.Note(news);
            }
        }
    }
}
