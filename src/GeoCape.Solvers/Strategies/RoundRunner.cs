using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Strategies;

/// <summary>Runs a round with the strategy that its order names.</summary>
internal static class RoundRunner
{
    /// <summary>Blocks the calling thread and does not throw: a failure costs only this round.</summary>
    public static RoundOutcome Run(Round round) => Try(round) with { Worked = round.Worked };

    private static RoundOutcome Try(Round round)
    {
        using var interruption = new Interruption(round.Cancellation);
        try
        {
            return StrategyCatalog.Find(round.Order.Strategy).Create().Run(round);
        }
        catch (OperationCanceledException) when (round.Cancellation.IsCancellationRequested)
        {
            return RoundOutcome.Completed;
        }
        catch (TooLargeException tooLarge)
        {
            return RoundOutcome.Declined(tooLarge.Message);
        }
        catch (Exception failure)
        {
            return new RoundOutcome(RoundEnd.Crashed, failure.Message);
        }
    }
}
