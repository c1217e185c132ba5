using System.Diagnostics;

namespace GeoCape.Solvers.Mip.Native.Child;

/// <summary>
/// One solve in the child. It passes on only improvements, and its reports never throw into native code.
/// </summary>
internal sealed class Job(NativeRequest request, BinaryWriter output)
{
    private readonly Lock gate = new();
    private double bestValue = double.NegativeInfinity;
    private double bestBound = double.PositiveInfinity;
    private volatile bool isStopped;
    private Action? onStop;

    public NativeRequest Request => request;

    public bool IsStopped => isStopped;

    public bool HasSolution => bestValue > double.NegativeInfinity;

    public void Stop()
    {
        lock (gate)
        {
            isStopped = true;
            onStop?.Invoke();
        }
    }

    /// <summary>Sets how to interrupt the engine; null once the engine must no longer be touched.</summary>
    public void WhenStopped(Action? interrupt)
    {
        lock (gate)
        {
            onStop = interrupt;
            if (isStopped)
            {
                interrupt?.Invoke();
            }
        }
    }

    public void Start() => Send(new Reply(ReplyKind.Started, []));

    public void ReportSolution(double[] values, double objective)
    {
        if (objective > bestValue)
        {
            bestValue = objective;
            Send(new Reply(ReplyKind.Solution, values));
        }
    }

    public void ReportBound(double bound)
    {
        bound = Math.Max(bound, bestValue);
        if (double.IsFinite(bound) && bound < bestBound)
        {
            bestBound = bound;
            Send(new Reply(ReplyKind.Bound, [bound]));
        }
    }

    public void End(NativeEnd end)
    {
        // Engines also say "optimal" when they have only met a gap that the options allow.
        var isClosed = bestBound - bestValue <= 1e-5 + (1e-9 * Math.Abs(bestValue)) && double.IsFinite(bestValue);
        Send(new Reply(ReplyKind.Ended, [(int)(end == NativeEnd.Optimal && !isClosed ? NativeEnd.Unfinished : end)]));
    }

    public void Fail(string cause) => Send(new Reply(ReplyKind.Failed, [], cause));

    private void Send(Reply reply)
    {
        try
        {
            lock (output)
            {
                Wire.WriteReply(output, reply);
                output.Flush();
            }
        }
        catch (IOException)
        {
            Process.GetCurrentProcess().Kill();
        }
    }
}
