using System.Diagnostics;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Waiting;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Grains.Workers;

/// <summary>
/// One core's stay on one instance: round after round, with offers going up and knowledge coming down.
/// </summary>
internal sealed class Assignment(
    SolverCore core, IInstanceGrain instance, Ticket ticket, Action<RoundOrder, RoundOutcome, TimeSpan> onRoundEnded)
{
    /// <summary>A round that outlasts the time limit by this much is cancelled.</summary>
    private static readonly TimeSpan LimitGrace = TimeSpan.FromMilliseconds(200);

    /// <summary>The same for a round's own budget, where an overrun does less harm than a lost outcome.</summary>
    private static readonly TimeSpan BudgetGrace = TimeSpan.FromSeconds(10);

    /// <summary>A cancelled round is waited for this long, and then counts as ended with what it has offered.</summary>
    private static readonly TimeSpan CancelGrace = TimeSpan.FromMilliseconds(400);

    /// <summary>A core that is wanted elsewhere after its round leaves after this long anyway.</summary>
    private static readonly TimeSpan LongestWaitForRound = TimeSpan.FromSeconds(60);

    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(40);

    private (Guid Id, CancellationTokenSource Source)? current;
    private long? recalledAt;

    public Ticket Ticket => ticket;

    public void OnRecall(Recall recall)
    {
        if (recall != Recall.None)
        {
            recalledAt ??= Stopwatch.GetTimestamp();
            if (recall == Recall.Now || Stopwatch.GetElapsedTime(recalledAt.Value) > LongestWaitForRound)
            {
                current?.Source.Cancel();
            }
        }
    }

    public async Task<Departure> RunAsync(Task<Problem> problem, CancellationToken stopping)
    {
        using var onStop = stopping.Register(() => OnRecall(Recall.Now));

        // Loading is not solving time. If it fails, the instance says why.
        await problem.EndsWithin(Timeout.InfiniteTimeSpan);
        var turn = await instance.Join(ticket).Promptly();
        while (turn.Order is { } order)
        {
            var report = recalledAt is null && problem.IsCompletedSuccessfully
                ? await RunRoundAsync(await problem, order, turn)
                : new RoundReport(order.Id, order.Strategy, [], null);
            var stays = recalledAt is null && problem.IsCompletedSuccessfully && core.Current.IsCompleted;
            turn = await instance.EndRound(report, stays ? ticket : null);
        }

        return new Departure(
            ticket, problem.IsFaulted && turn.Leaving == Leaving.Paused ? Leaving.Lost : turn.Leaving, turn.Spent);
    }

    private async Task<RoundReport> RunRoundAsync(Problem problem, RoundOrder order, Turn turn)
    {
        // A budget of counted work says nothing of the time that it takes.
        var patience = turn.Remaining + LimitGrace;
        patience = order.CountsWork ? patience : new[] { patience, order.Budget + BudgetGrace }.Min();
        using var source = new CancellationTokenSource();
        current = (order.Id, source);
        source.CancelAfter(patience < LongestTimer ? patience : Timeout.InfiniteTimeSpan);
        var cancelled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var registration = source.Token.Register(cancelled.SetResult);

        var (link, started) = (new RoundLink(problem, turn.Knowledge!), Stopwatch.GetTimestamp());
        var running = core.RunAsync(problem, order, link, source.Token);
        try
        {
            ListenAsync(order.Id, link).Ignore();
            while (await Task.WhenAny(running, cancelled.Task, link.Offered) == link.Offered)
            {
                await instance.Offer(new RoundReport(order.Id, order.Strategy, link.Take(), null));
            }

            var hasEnded = await running.EndsWithin(CancelGrace);
            var outcome = hasEnded ? await running : RoundOutcome.Completed;

            // Ctrl-C and SIGTERM may reach the native child first; that is no crash of its strategy.
            outcome =
                outcome.End == RoundEnd.Crashed && source.IsCancellationRequested ? RoundOutcome.Completed : outcome;
            onRoundEnded(order, outcome, Stopwatch.GetElapsedTime(started));
            return new RoundReport(order.Id, order.Strategy, link.Take(), outcome);
        }
        finally
        {
            current = null;
            source.Cancel();
        }
    }

    /// <summary>
    /// Is also the round's heartbeat. A round that its instance no longer knows, or cannot hear, is cancelled.
    /// </summary>
    private async Task ListenAsync(Guid round, RoundLink link)
    {
        try
        {
            while (current?.Id == round
                && await instance.Listen(round, link.Knowledge.Version).Promptly() is { IsCancelled: false } news)
            {
                link.Knowledge = news.Knowledge ?? link.Knowledge;
            }
        }
        finally
        {
            if (current?.Id == round)
            {
                current.Value.Source.Cancel();
            }
        }
    }
}
