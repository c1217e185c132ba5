using GeoCape.Grains.Contracts;
using GeoCape.Grains.Scheduling;
using GeoCape.Grains.Tests.Support;

namespace GeoCape.Grains.Tests.Scheduling;

public sealed class FairShareTests
{
    private readonly ManualClock clock = new();
    private readonly FairShare shares;
    private readonly Dictionary<string, string> campaignOf = [];

    public FairShareTests() => shares = new FairShare(clock);

    [Theory]
    [InlineData(1, new[] { 1, 1 })]
    [InlineData(1, new[] { 3, 1 })]
    [InlineData(2, new[] { 1, 2, 5 })]
    [InlineData(16, new[] { 1, 3 })]
    [InlineData(7, new[] { 10, 1, 1, 4 })]
    public void Core_time_follows_the_priorities(int cores, int[] priorities)
    {
        priorities.Index().ToList().ForEach(campaign => shares.Wake($"{campaign.Index}", campaign.Item));

        var seconds = Run(cores, 2000);

        Assert.All(priorities.Index(), campaign => Assert.Equal(
            (double)campaign.Item / priorities.Sum(), seconds[$"{campaign.Index}"] / (2000.0 * cores), 0.01));
    }

    [Fact]
    public void Time_alone_on_the_cluster_is_no_debt()
    {
        shares.Wake("old", 1);
        Run(4, 1000);

        shares.Wake("new", 1);

        Assert.Equal(0.5, Run(4, 100)["new"] / 400.0, 0.03);
    }

    [Fact]
    public void A_campaign_without_work_leaves_its_share_to_others_until_it_is_woken()
    {
        shares.Wake("a", 100);
        var grant = shares.Choose("0", 1);
        shares.RunDry(grant, isOver: false);
        Assert.Null(shares.Choose("0", 1));

        shares.Wake("a", 100);
        shares.RunDry(grant, isOver: false);

        Assert.Equal("a", shares.Choose("0", 1).Campaign);
    }

    [Fact]
    public void A_silent_core_stops_counting()
    {
        shares.Wake("a", 1);
        Run(3, 1);

        Run(2, 20);

        Assert.Equal(new ClusterLoad(2, 2), shares.Load);
    }

    /// <summary>Cores that beat once a second, and follow a recall at once.</summary>
    private Dictionary<string, int> Run(int cores, int seconds)
    {
        var served = new List<string>();
        for (var second = 0; second < seconds; second++)
        {
            foreach (var core in Enumerable.Range(0, cores).Select(index => $"{index}"))
            {
                var stays = campaignOf.TryGetValue(core, out var own) && shares.Renew(core, own) == Recall.None;
                served.Add(campaignOf[core] = stays ? own : shares.Choose(core, cores).Campaign);
            }

            clock.Advance(1);
            shares.DropLostCores();
        }

        return served.CountBy(name => name).ToDictionary();
    }
}
