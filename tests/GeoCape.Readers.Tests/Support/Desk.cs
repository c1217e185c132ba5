using System.Diagnostics;
using System.Globalization;
using System.Text;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Reading;
using GeoCape.Testing;

namespace GeoCape.Readers.Tests.Support;

/// <summary>A temporary folder of files to read, and what reading them said.</summary>
internal sealed class Desk : IDisposable
{
    public Desk() => Settings = new() { Warn = Warnings.Add, Tell = choice => Choice = choice };

    public static DateTimeOffset Noon { get; } = new(2026, 5, 12, 12, 0, 0, TimeSpan.Zero);

    public string Folder { get; } = Directory.CreateTempSubdirectory("geocape-test-").FullName;

    public ReadSettings Settings { get; set; }

    public List<Site> Sites { get; set; } = [new("bay", 37.6, -76.1)];

    public List<string> Warnings { get; } = [];

    public string Choice { get; private set; }

    public string Save(string name, string text, Encoding encoding = null) =>
        Save(name, [.. encoding?.GetPreamble() ?? [], .. (encoding ?? Encoding.UTF8).GetBytes(text)]);

    public string Save(string name, byte[] bytes)
    {
        var path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public List<Site> ReadSites(string text) => SiteFile.Read(Save("sites", text), Settings);

    public CloudForecast Read(params string[] paths) => ForecastFiles.Read(paths, Sites, Settings);

    /// <summary>The first site's readings, as hours after <see cref="Noon"/> and covers: "0=0.1 1= 2=0.9".</summary>
    public string Series(params string[] paths) => string.Join(' ', Read(paths).BySite[Sites[0].Id].Readings()
        .Select(one => string.Create(CultureInfo.InvariantCulture, $"{(one.Time - Noon).TotalHours}={one.Cover}")));

    public string SeriesOf(string text) => Series(Save("clouds", text));

    public string Refusal(params string[] paths) => Assert.Throws<BadInputException>(() => Read(paths)).Message;

    /// <summary>Runs an outside program in the folder, or skips the test where it is missing.</summary>
    public string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(RequiredTool.Find(program), arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
        });
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
