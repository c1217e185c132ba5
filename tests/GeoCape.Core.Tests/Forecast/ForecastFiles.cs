using System.Text;
using GeoCape.Core.Forecast;
using GeoCape.Core.Model;

namespace GeoCape.Core.Tests.Forecast;

/// <summary>Two tables to build from: four sunlit hours in half-hour slots, until a test changes them.</summary>
internal sealed class ForecastFiles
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
        new() { Name = "day", Start = new(2026, 5, 13, 15, 0, 0, TimeSpan.Zero), Hours = 4, SlotSeconds = 1800 };

    public HashSet<string> Warnings { get; } = [];

    public Instance Build()
    {
        var folder = Directory.CreateTempSubdirectory("geocape-test-");
        try
        {
            var builder = new InstanceBuilder(Settings, warning => Warnings.Add(warning));
            return builder.Build(Save("scenes.csv", Scenes), Save("clouds.csv", Clouds));
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string Save(string name, string text)
        {
            var path = Path.Combine(folder.FullName, name);
            File.WriteAllText(path, text, SavedAs);
            return path;
        }
    }

    public string Refusal() => Assert.Throws<BadInputException>(Build).Message;
}
