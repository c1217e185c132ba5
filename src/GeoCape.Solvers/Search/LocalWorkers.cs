using System.Runtime.ExceptionServices;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Strategies;

namespace GeoCape.Solvers.Search;

/// <summary>Runs a search's rounds on threads of this process: the library's counterpart of the grains.</summary>
internal sealed class LocalWorkers(Problem problem, InstanceSearch search)
{
    /// <summary>A round that outlasts the time limit by this much is cancelled.</summary>
    private static readonly TimeSpan LimitGrace = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(40);

    private readonly object gate = new();
    private Exception? fault;
    private Improvement? told;

    /// <summary>Hears of each better gain or bound, one at a time.</summary>
    public IProgress<Improvement>? Progress { get; init; }

    /// <exception cref="BoundFaultException">A bound fell below a checked schedule.</exception>
    public void Run(int threads, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(search.Remaining < LongestTimer ? search.Remaining + LimitGrace : Timeout.InfiniteTimeSpan);
        Task.WaitAll(
            Enumerable.Range(0, threads).Select(_ => Task.Factory.StartNew(
                () => Work(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)),
            CancellationToken.None);
        if (fault is not null)
        {
            ExceptionDispatchInfo.Throw(fault);
        }
    }

    private void Work(CancellationTokenSource stop)
    {
        using var native = new SolverProcess();
        while (Next(stop.Token) is { } order)
        {
            var link = new Link(search, offer => Report(stop, () => search.Accept(order.Strategy, offer, order.Id)));
            var outcome = RoundRunner.Run(new Round(problem, order, link, native, stop.Token));
            Report(stop, () => search.EndRound(order.Id, outcome));
        }
    }

    private RoundOrder? Next(CancellationToken stop)
    {
        lock (gate)
        {
            while (!stop.IsCancellationRequested && search.Verdict is null)
            {
                if (search.NextRound() is { } order)
                {
                    return order;
                }

                // No work for this thread means that another is in a round, and will report its end.
                Monitor.Wait(gate);
            }

            return null;
        }
    }

    private void Report(CancellationTokenSource stop, Action report)
    {
        lock (gate)
        {
            try
            {
                report();
                if (search.Improvements is [.., var latest] && !ReferenceEquals(latest, told))
                {
                    Progress?.Report(told = latest);
                }
            }
            catch (Exception failure)
            {
                fault ??= failure;
            }

            if (fault is not null || search.Verdict is not null)
            {
                stop.Cancel();
            }

            Monitor.PulseAll(gate);
        }
    }

    private sealed class Link(InstanceSearch search, Action<Offer> accept) : IRoundLink
    {
        public Knowledge Knowledge => search.Knowledge;

        public void Offer(Offer offer) => accept(offer);
    }
}
