using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Forecast;

namespace GeoCape.Client.Commands;

internal static class ForecastCommand
{
    private static readonly Option<string> Out =
        new("--out") { Description = "The CSV file [default: standard output]", HelpName = "file" };

    public static Command Create()
    {
        var command = new Command("forecast", "Print the cloud over each scene as it is read: scene, time and cover.");
        foreach (var option in (Option[])[.. InputOptions.Files, Out, .. InputOptions.Choices])
        {
            command.Add(option);
        }

        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var (warn, path, count) = (Warnings.Once(), parsed.GetValue(Out), 0);

        // The length of a slot plays no part in the cloud.
        var (sites, forecast, inputs) = InputOptions.Read(parsed, slotSeconds: 1, warn);
        Destination.Write(path, inputs, writer => count = CloudCsv.Write(writer, sites, forecast, warn));
        Destination.Announce(
            path, $"{Wording.Count(count, "reading")} for {Wording.Count(forecast.BySite.Count, "scene")}");
    }
}
