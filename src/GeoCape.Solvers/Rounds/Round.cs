using System.Diagnostics;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Native;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Rounds;

/// <summary>What a strategy works with during one round. Its clock starts when it is made.</summary>
internal sealed class Round(
    Problem problem, RoundOrder order, IRoundLink link, INativeSolver native, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public Problem Problem => problem;

    public RoundOrder Order => order;

    public INativeSolver Native => native;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The newest incumbent, bound and prices; they may change at any moment.</summary>
    public Knowledge Knowledge => link.Knowledge;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public TimeSpan Remaining => order.Budget - Elapsed;

    public bool IsOver => cancellation.IsCancellationRequested || Elapsed >= order.Budget;

    /// <summary>The share of the budget used; 1 once cancelled.</summary>
    public double Progress => IsOver ? 1 : Elapsed / order.Budget;

    /// <summary>The whole instance, at the scale that suits its gap.</summary>
    public SearchSpace Whole() =>
        SearchSpace.Whole(problem, Knowledge.Prices is null ? 0 : Knowledge.Bound - Knowledge.Gain);

    public void Offer(Offer offer) => link.Offer(offer);
}
