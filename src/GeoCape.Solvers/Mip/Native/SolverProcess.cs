using System.Diagnostics;

namespace GeoCape.Solvers.Mip.Native;

/// <summary>
/// Solves in one child process, which starts on first use and stays warm. One solve runs at a time;
/// <see cref="Dispose"/> and <see cref="ProcessId"/> may be used from any thread.
/// </summary>
internal sealed class SolverProcess : INativeSolver, IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan CancelGrace = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan StopGrace = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// Loading an engine can outlast a short limit, so a solve gets up to this long once it has begun.
    /// </summary>
    private static readonly TimeSpan ShortSolve = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan StartAllowance = TimeSpan.FromSeconds(10);

    private readonly Lock gate = new();
    private ChildLink? child;
    private bool isDisposed;

    /// <summary>The child's process id; null while there is none.</summary>
    public int? ProcessId => Volatile.Read(ref child)?.Id;

    public NativeEnd Solve(NativeRequest request, CancellationToken cancellation)
    {
        if (request.SatModel is null && request.Model.VariableCount == 0)
        {
            return SolveEmpty(request);
        }

        if (cancellation.IsCancellationRequested || request.TimeLimit <= TimeSpan.Zero)
        {
            return NativeEnd.Unfinished;
        }

        // A warm child may have died so recently that only using it shows; the new one gets no second chance.
        return Attempt(request, mayRetry: ProcessId is not null, cancellation)
            ?? Attempt(request, mayRetry: false, cancellation)!.Value;
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            Discard();
        }
    }

    private static NativeEnd SolveEmpty(NativeRequest request)
    {
        if (request.Model.RowLower.Exists(lower => lower > 0) || request.Model.RowUpper.Exists(upper => upper < 0))
        {
            return NativeEnd.Infeasible;
        }

        request.OnSolution?.Invoke([]);
        request.OnBound?.Invoke(request.Model.Offset);
        return NativeEnd.Optimal;
    }

    private static TimeSpan Min(TimeSpan first, TimeSpan second) => first < second ? first : second;

    /// <returns>Null when the child turned out to be dead before it began, and another may be tried.</returns>
    private NativeEnd? Attempt(NativeRequest request, bool mayRetry, CancellationToken cancellation)
    {
        var link = Send(request);
        var clock = Stopwatch.StartNew();
        var limit = Min(request.TimeLimit, TimeSpan.FromDays(365));
        var (stopAt, killAt) = (limit + StartAllowance, TimeSpan.MaxValue);
        var (hasStarted, isIdle) = (false, false);
        try
        {
            while (true)
            {
                var isStopping = killAt != TimeSpan.MaxValue;
                var reply = link.Take(Poll, isStopping ? CancellationToken.None : cancellation);
                switch (reply?.Kind)
                {
                    case ReplyKind.Started:
                        hasStarted = true;
                        stopAt = clock.Elapsed + Min(limit, ShortSolve);
                        stopAt = stopAt > limit ? stopAt : limit;
                        break;
                    case ReplyKind.Solution:
                        request.OnSolution?.Invoke(reply.Values);
                        break;
                    case ReplyKind.Bound:
                        request.OnBound?.Invoke(reply.Values[0]);
                        break;
                    case ReplyKind.Ended:
                        isIdle = true;
                        return (NativeEnd)reply.Values[0];
                    case ReplyKind.Failed:
                        throw new SolverCrashException(reply.Text);
                    case null when link.IsDead:
                        return cancellation.IsCancellationRequested || isDisposed ? NativeEnd.Unfinished
                            : mayRetry && !hasStarted ? null
                            : throw new SolverCrashException(DescribeDeath(link));
                    case null when clock.Elapsed >= killAt:
                        return NativeEnd.Unfinished;
                }

                if (cancellation.IsCancellationRequested)
                {
                    killAt = Min(killAt, clock.Elapsed + CancelGrace);
                }
                else if (!isStopping
                    && (clock.Elapsed >= stopAt || (hasStarted && request.ShouldStop?.Invoke() == true)))
                {
                    killAt = clock.Elapsed + StopGrace;
                }

                if (!isStopping && killAt != TimeSpan.MaxValue)
                {
                    lock (gate)
                    {
                        child?.Stop();
                    }
                }
            }
        }
        finally
        {
            if (!isIdle)
            {
                Discard();
            }
        }
    }

    private ChildLink Send(NativeRequest request)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            child ??= new ChildLink();
            child.Solve(request);
            return child;
        }
    }

    private string DescribeDeath(ChildLink link)
    {
        lock (gate)
        {
            return isDisposed ? "the solver process was shut down" : link.CauseOfDeath();
        }
    }

    private void Discard()
    {
        lock (gate)
        {
            child?.Dispose();
            child = null;
        }
    }
}
