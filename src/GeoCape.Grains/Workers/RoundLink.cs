using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Grains.Workers;

/// <summary>
/// Holds a round's offers for its grain to send, and the newest knowledge for the solver thread to read.
/// </summary>
internal sealed class RoundLink(Problem problem, Knowledge knowledge) : IRoundLink
{
    private const int MostWaiting = 8;

    private readonly Lock gate = new();
    private List<Offer> waiting = [];
    private TaskCompletionSource offered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Knowledge knowledge = knowledge;

    public Knowledge Knowledge { get => knowledge; set => knowledge = value; }

    /// <summary>Completes when there is something to <see cref="Take"/>.</summary>
    public Task Offered => offered.Task;

    public void Offer(Offer offer)
    {
        lock (gate)
        {
            waiting.Add(offer);
            waiting = waiting.Count > MostWaiting ? [.. waiting.Where(Essentials().Contains)] : waiting;
            offered.TrySetResult();
        }
    }

    public Offer[] Take()
    {
        lock (gate)
        {
            Offer[] taken = [.. waiting];
            (waiting, offered) = ([], new(TaskCreationOptions.RunContinuationsAsynchronously));
            return taken;
        }
    }

    /// <summary>What must get through when a strategy offers faster than the owner listens.</summary>
    private HashSet<Offer?> Essentials() =>
    [
        waiting.Where(offer => offer.Schedule is { } schedule && ScheduleRules.FindFault(problem, schedule) is null)
            .MaxBy(offer => ScheduleRules.Gain(problem, offer.Schedule!)),
        waiting.Where(offer => offer.Bound is { } bound && !double.IsNaN(bound)).MinBy(offer => offer.Bound),
        waiting.FindLast(offer => offer.Prices is not null),
        waiting.FindLast(offer => offer.GroupPrices is not null),
        waiting.FindLast(offer => offer.Leaf is not null),
    ];
}
