using System.CommandLine;
using System.Diagnostics;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Operating;
using GeoCape.Core;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Client.Commands;

internal sealed class OperateCommand
{
    private readonly Command command =
        new("operate", "Run a mission day after day: watch an inbox, replan, and write the commands.");

    private readonly MissionOptions options;

    private readonly Option<string> inbox = new("--inbox")
    {
        Description = "The folder in which cloud, requests*.csv, failed*.csv and blocked*.csv arrive",
        HelpName = "dir",
        Required = true,
    };

    private readonly Option<string[]> clouds =
        InputOptions.Paths("--clouds", "Further files or folders of cloud, which are watched as the inbox is");

    private readonly Option<bool> once = new("--once") { Description = "Do what is due, and end" };

    private readonly TypedOption<DateTimeOffset?> now = new(
        "--now",
        "time",
        "Set the clock, which stands still with --once and otherwise runs on from there",
        TypedTimes.Example,
        text => TypedTimes.ParseUnambiguous(text)?.Time.ToUniversalTime());

    private readonly Option<int?> metricsPort =
        Options.Integer("--metrics-port", "Serve Prometheus metrics on this loopback port; 0 for any", 0, 65535);

    private OperateCommand()
    {
        options = new MissionOptions(command, inbox, clouds, once, now.Option, metricsPort);
        command.SetAction((parsed, interruption) =>
        {
            var (watched, clock) = (OpenInbox(parsed), ReadClock(parsed));
            return options.RunAsync(
                parsed, setup => RunAsync(parsed, setup, watched, clock, interruption), interruption);
        });
    }

    public static Command Create() => new OperateCommand().command;

    private Inbox OpenInbox(ParseResult parsed)
    {
        var (folder, others) = (parsed.GetRequiredValue(inbox), parsed.GetValue(clouds) ?? []);
        if (folder == "" || File.Exists(folder))
        {
            throw new BadInputException($"--inbox needs a folder, and {TerminalText.Quote(folder)} is not one");
        }

        var output = parsed.GetRequiredValue<string>("--out");
        if (output != "" && Path.GetRelativePath(folder, output) is var within
            && !Path.IsPathRooted(within) && within.Split(Path.DirectorySeparatorChar)[0] != "..")
        {
            throw new BadInputException("--out must lie outside the inbox, whose folders are watched too");
        }

        if (Array.Find(others, path => !Path.Exists(path)) is { } missing)
        {
            throw Refusal.Of(missing, "no such file or folder");
        }

        if (!Directory.Exists(folder))
        {
            Directory.CreateDirectory(folder);
            Errors.Warn($"there was no inbox {TerminalText.Quote(folder)}, so an empty one has been made");
        }

        return new Inbox(folder, others);
    }

    private Func<DateTimeOffset> ReadClock(ParseResult parsed)
    {
        var (set, running) = (now.In(parsed), Stopwatch.StartNew());
        return set is not { } start ? () => ToMilliseconds(DateTimeOffset.UtcNow)
            : parsed.GetValue(once) ? () => start
            : () => ToMilliseconds(start + running.Elapsed);

        static DateTimeOffset ToMilliseconds(DateTimeOffset time) =>
            DateTimeOffset.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds());
    }

    private async Task<int> RunAsync(
        ParseResult parsed, MissionSetup setup, Inbox watched, Func<DateTimeOffset> clock,
        CancellationToken interruption)
    {
        var isOnce = parsed.GetValue(once);
        var loop = new Operator(setup, watched, clock) { IsClockFixed = isOnce && now.In(parsed) is not null };
        if (isOnce)
        {
            return await loop.RunOnceAsync(interruption);
        }

        await using var server = parsed.GetValue(metricsPort) is { } port
            ? await MetricsServer.StartAsync(port, () => loop.Metrics, interruption)
            : null;
        Console.Error.WriteLine(TerminalText.Safe($"watching {parsed.GetValue(inbox)}; Ctrl-C stops"));
        try
        {
            await loop.RunAsync(interruption);
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            // This is the one way in which it is meant to end.
        }

        return ExitCode.Done;
    }
}
