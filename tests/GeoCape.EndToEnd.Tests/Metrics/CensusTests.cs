using System.Text;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Metrics;
using GeoCape.Silo.Metrics;
using Microsoft.Extensions.DependencyInjection;

namespace GeoCape.EndToEnd.Tests.Metrics;

public sealed class CensusTests
{
    private static readonly CampaignStatus Campaign =
        new("june", CampaignState.Running, 10, 4, 3, 2, 1, 1, 3, 1, 60, 0, default, null, null);

    private static readonly InstanceStatus Instance =
        new("a", "a", "0", InstanceState.Running, null, 9, 10, 0.1, 1, null, null, 0, 1, false, null);

    /// <summary>One lasting OpenTelemetry provider would show only its overflow series after 2,000 names.</summary>
    [Fact]
    public async Task Each_scrape_shows_just_the_running_instances_while_ten_thousand_pass()
    {
        foreach (var numbers in Enumerable.Range(0, 10_000).Chunk(100))
        {
            var running = numbers.Select(number => Instance with { Name = $"day-{number}", Gain = number }).ToArray();

            var lines = await ScrapeAsync(new Census(1, [(Campaign, running)]));

            Assert.Equal(
                numbers.Select(n => $"geocape_instance_gain{{campaign=\"june\",instance_name=\"day-{n}\"}} {n}")
                    .Order(),
                lines.Where(line => line.StartsWith("geocape_instance_gain", StringComparison.Ordinal)).Order());
        }
    }

    [Fact]
    public async Task One_scrape_has_room_for_thousands_of_series()
    {
        var campaigns = Enumerable.Range(0, 3000).Select(n => (Campaign with { Name = $"c{n}" }, new[] { Instance }));

        var lines = await ScrapeAsync(new Census(1, [.. campaigns]));

        const string Series = "geocape_campaign_instances{campaign=";
        Assert.Equal(12_000, lines.Count(line => line.StartsWith(Series, StringComparison.Ordinal)));
        Assert.Contains("geocape_queue_length{} 12000", lines);
    }

    [Fact]
    public async Task A_stopped_campaign_is_no_queue_and_a_name_stays_in_its_label()
    {
        var stopped = Campaign with { Name = "halted", State = CampaignState.Stopped, StorageFault = "disk full" };

        var lines = await ScrapeAsync(
            new Census(1, [(Campaign, [Instance with { Name = "a\"} 1\n\\é" }]), (stopped, [])]));

        Assert.Contains("geocape_queue_length{} 4", lines);
        Assert.Contains("geocape_campaign_storage_fault{campaign=\"halted\"} 1", lines);
        Assert.Contains("""geocape_instance_gain{campaign="june",instance_name="a\"} 1\n\\é"} 9""", lines);
    }

    [Fact]
    public void Ended_campaigns_are_shown_for_a_while_and_only_the_latest()
    {
        var clock = new SetClock();
        var shown = new ShownCampaigns(clock);
        string[] all = ["open", "ending", .. Enumerable.Range(0, 500).Select(n => $"old-{n}")];
        shown.Choose(["open", "ending"], all);
        clock.Time += TimeSpan.FromMinutes(1);
        shown.Choose(["open", "ending"], all);

        var soon = shown.Choose(["open"], all);
        clock.Time += ShownCampaigns.Linger;

        Assert.Equal(1 + ShownCampaigns.MostEnded, soon.Length);
        Assert.Equal(["open", "ending"], soon[..2]);
        Assert.Equal(["open"], shown.Choose(["open"], all));
    }

    private static async Task<string[]> ScrapeAsync(Census census)
    {
        using var text = new MemoryStream();
        await using var services = new ServiceCollection().BuildServiceProvider();
        await MetricsEndpoint.WriteAsync(services, census, text);
        return Encoding.UTF8.GetString(text.ToArray()).Split('\n');
    }

    private sealed class SetClock : TimeProvider
    {
        public TimeSpan Time { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Time.Ticks;
    }
}
