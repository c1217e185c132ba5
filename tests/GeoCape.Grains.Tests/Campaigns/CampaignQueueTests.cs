using GeoCape.Core.Results;
using GeoCape.Grains.Campaigns;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Tests.Support;

namespace GeoCape.Grains.Tests.Campaigns;

public sealed class CampaignQueueTests
{
    private readonly ManualClock clock = new();
    private Dictionary<string, Work> works;

    [Fact]
    public void Under_a_deadline_each_turn_doubles_the_time_until_the_limit()
    {
        var (queue, turns) = (Queue(2, DateTimeOffset.MaxValue), new List<string>());
        for (var turn = 0; turn < 15; turn++)
        {
            var ticket = queue.Next("core", 1);
            turns.Add($"{ticket.Hash}:{ticket.Until?.TotalSeconds}");
            queue.Leave("core", new Departure(ticket, Leaving.Paused, ticket.Until ?? default));
        }

        Assert.Equal("0:1 1:1 0:2 1:2 0:4 1:4 0:8 1:8 0:16 1:16 0:32 1:32 0:64 1:64 0:", string.Join(' ', turns));
    }

    [Fact]
    public void Under_a_deadline_the_time_goes_to_the_wide_gaps_and_no_stuck_one_takes_it_all()
    {
        double[] gaps = [1e-4, 1e-4, 1e-4, 1e-4, 0.01, 0.01, 0.02, 0.03, 0.05, 0.08, 0.1, 0.22];
        var (deadline, spent) = (clock.GetUtcNow().AddSeconds(40), new double[gaps.Length]);
        var queue = Queue(gaps.Length, deadline);
        while (clock.GetUtcNow() < deadline)
        {
            var ticket = queue.Next("core", 1);
            var (work, until) = (works[ticket.Hash], ticket.Until.Value.TotalSeconds);
            clock.Advance(until - spent[work.Order]);
            spent[work.Order] = until;
            work.Latest = new(2, 1, null, null, 100 * (1 - gaps[work.Order]), 100, until, null, null, 0, null, 2);
            queue.Leave("core", new Departure(ticket, Leaving.Paused, ticket.Until.Value));
        }

        Assert.All(spent[..4], seconds => Assert.Equal(1, seconds));
        Assert.All(spent[4..], seconds => Assert.InRange(seconds, 2, 10));
        Assert.Equal(spent.Max(), spent[^1]);
    }

    [Fact]
    public void With_a_core_for_every_instance_there_is_no_first_pass_and_spare_cores_are_spread()
    {
        var queue = Queue(2);

        var tickets = Enumerable.Range(0, 4).Select(core => queue.Next($"{core}", 4)).ToList();

        Assert.All(tickets, ticket => Assert.Null(ticket.Until));
        Assert.Equal([2, 2], tickets.CountBy(ticket => ticket.Hash).Select(cores => cores.Value));
    }

    [Fact]
    public void A_lost_cores_instance_waits_again_and_draws_a_spare_core_from_another()
    {
        var queue = Queue(2);
        var (kept, lost, spare) = (queue.Next("a", 3), queue.Next("b", 3), queue.Next("c", 3));

        clock.Advance(11);
        queue.Renew("a", kept);
        queue.Renew("c", spare);
        queue.Tick();

        Assert.Equal(Recall.AfterRound, queue.Renew("c", spare));
        queue.Leave("c", new Departure(spare, Leaving.Paused, default));
        Assert.Equal(lost.Hash, queue.Next("c", 2).Hash);
    }

    [Fact]
    public void A_ticket_of_an_earlier_epoch_is_recalled_at_once()
    {
        var queue = Queue(1);
        Assert.Equal(Recall.Now, queue.Renew("core", queue.Next("core", 1) with { Epoch = 1 }));
    }

    private CampaignQueue Queue(int instances, DateTimeOffset? deadline = null)
    {
        var options = StoredOptions.Of(new SolveOptions { TimeLimit = TimeSpan.FromSeconds(100) });
        works = Enumerable.Range(0, instances).ToDictionary(order => $"{order}", order => new Work($"{order}", order));
        return new CampaignQueue(
            new StoredCampaign("", instances, 1, 2, false, options, 1, 1, default, deadline), works, clock);
    }
}
