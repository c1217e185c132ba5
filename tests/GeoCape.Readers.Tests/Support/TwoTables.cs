using System.Text;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Model;
using GeoCape.Readers.Reading;

namespace GeoCape.Readers.Tests.Support;

/// <summary>Two tables to build from: four sunlit hours in half-hour slots, until a test changes them.</summary>
internal sealed class TwoTables
{
    public string Scenes { get; set; } = "id,lat,lon\nBahía,27.5,-95.5\n";

    public string Clouds { get; set; } = """
        scene,time,cover
        Bahía,2026-05-13T15:00:00Z,0.25
        Bahía,2026-05-13T16:00:00Z,0.75
        Bahía,2026-05-13T17:00:00Z,0.6
        Bahía,2026-05-13T18:00:00Z,0

        """;

    /// <summary>What those readings leave observable.</summary>
    public static SlotRange[] Windows => [new(0, 1), new(4, 7)];

    public Encoding SavedAs { get; set; } = new UTF8Encoding(false);

    public BuildSettings Settings { get; set; } =
        new() { Start = new(2026, 5, 13, 15, 0, 0, TimeSpan.Zero), Hours = 4, SlotSeconds = 1800 };

    public ReadSettings Reading { get; set; } = new() { Warn = null };

    public HashSet<string> Warnings { get; } = [];

    public Instance Build()
    {
        using var desk = new Desk();
        var reading = Reading with { Warn = warning => Warnings.Add(warning), SlotSeconds = Settings.SlotSeconds };
        var sites = SiteFile.Read(desk.Save("scenes.csv", Scenes, SavedAs), reading);
        var builder = new InstanceBuilder(
            Settings, sites, ForecastFiles.Read([desk.Save("clouds.csv", Clouds, SavedAs)], sites, reading));
        var instance = builder.Build("day");
        builder.Report(reading.Warn);
        return instance;
    }

    public string Refusal() => Assert.Throws<BadInputException>(Build).Message;
}
