using GeoCape.Core.Results;
using GeoCape.Grains.Campaigns;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Tests.Support;

namespace GeoCape.Grains.Tests.Campaigns;

public sealed class CampaignQueueTests
{
    private readonly ManualClock clock = new();

    [Fact]
    public void Under_a_deadline_the_passes_grow_until_the_time_limit()
    {
        var (queue, passes) = (Queue(2, DateTimeOffset.MaxValue), new List<string>());
        for (var turn = 0; turn < 7; turn++)
        {
            var ticket = queue.Next("core", 1);
            passes.Add($"{ticket.Hash}:{ticket.Until?.TotalSeconds}");
            queue.Leave("core", new Departure(ticket, Leaving.Paused, ticket.Until ?? default));
        }

        Assert.Equal(["0:1", "1:1", "0:8", "1:8", "0:64", "1:64", "0:"], passes);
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
        return new CampaignQueue(
            new StoredCampaign("", instances, 1, 2, false, options, 1, 1, default, deadline),
            Enumerable.Range(0, instances).ToDictionary(order => $"{order}", order => new Work($"{order}", order)),
            clock);
    }
}
