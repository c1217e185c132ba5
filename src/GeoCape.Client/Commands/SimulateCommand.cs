using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Client.Operating;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Operating;
using GeoCape.Readers;
using GeoCape.Silo;

namespace GeoCape.Client.Commands;

internal sealed class SimulateCommand
{
    /// <summary>A cluster has more cores than this machine, and each solve there also waits for the network.</summary>
    private const int LanesOnCluster = 32;

    private static readonly TimeSpan Never = TimeSpan.MaxValue;

    private readonly Command command =
        new("simulate", "Fly a mission through recorded cloud, and say what it earns against hindsight.");

    private readonly MissionOptions options;
    private readonly Option<string[]> truth =
        InputOptions.Paths("--truth", "The cloud that came, in any format of --clouds", isRequired: true);

    private readonly Option<string[]> forecast = InputOptions.Paths(
        "--forecast", "The truth itself, the last reading, or an archive of runs [default: persistence]");

    private readonly Option<int?> days = Options.Integer("--days", "How many days to fly [default: 1]", 1, 20_000);

    private readonly TypedOption<TimeSpan?> every =
        DurationOrNever("--replan-every", "The time between replans [default: 1h]", TimeSpan.FromSeconds(1));

    private readonly TypedOption<TimeSpan?> readingDelay =
        DurationOrNever("--reading-delay", "How late the truth's readings reach the planner [default: 0]", default);

    private readonly Option<TimeSpan?> runDelay = Options.Duration(
        "--run-delay", "How long after its start a run of the archive is at hand [default: 0]", allowZero: true);

    private readonly Option<bool> fresh = new("--fresh") { Description = "Replace the simulation in the folder" };

    private SimulateCommand()
    {
        forecast.HelpName = "perfect|persistence|path...";
        options =
            new MissionOptions(command, truth, forecast, days, every.Option, readingDelay.Option, runDelay, fresh);
        command.SetAction((parsed, interruption) =>
            options.RunAsync(parsed, setup => RunAsync(parsed, setup, interruption), interruption));
    }

    public static Command Create() => new SimulateCommand().command;

    private static TypedOption<TimeSpan?> DurationOrNever(string name, string description, TimeSpan least) => new(
        name,
        "duration|never",
        description,
        $"{Quantities.DurationExample}, or never",
        text => text == "never" ? Never : Quantities.ParseDuration(text) is { } time && time >= least ? time : null);

    private static void CheckSpan(Mission mission, int days, CloudForecast truth)
    {
        var spans = truth.BySite.Values.Select(series => series.Span).ToList();
        var (first, last) = (spans.Min(span => span?.First), spans.Max(span => span?.Last));
        if (!(first < mission.EndOf(0) && last >= mission.StartOf(days - 1)))
        {
            throw Refusal.Of(truth.Source, first is null
                ? "the truth has no reading for any of the sites"
                : $"the truth runs from {IsoTime.Format(first.Value)} to {IsoTime.Format(last!.Value)}, but the days "
                    + $"from {mission.NameOf(0)} to {mission.NameOf(days - 1)}; change --start or --days");
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, MissionSetup setup, CancellationToken interruption)
    {
        var (count, paths) = (parsed.GetValue(days) ?? 1, parsed.GetRequiredValue(truth));
        var step = every.In(parsed) ?? TimeSpan.FromHours(1);

        // Reading has no way to stop but to be left behind.
        var actual = await Task.Run(() => ForecastFiles.Read(paths, setup.Mission.Sites, setup.Reading), interruption)
            .WaitAsync(interruption);
        CheckSpan(setup.Mission, count, actual);
        var feed = await Task.Run(() => ReadFeed(parsed, setup, actual), interruption).WaitAsync(interruption);
        if (parsed.GetValue(fresh))
        {
            Simulation.Forget(setup);
        }

        // Many solves on a thread each are quicker than a few on many.
        var solver = setup.Solver;
        var lanes = solver.Options.Threads ?? (solver.Cluster is null ? Environment.ProcessorCount : LanesOnCluster);
        var solving = solver.Options with { Threads = 1 };
        if (parsed.GetResult("--time-limit") is null)
        {
            // Counting work keeps the figures the same however busy the machine is.
            var work = solving.WorkLimit ?? solving.TimeLimit.TotalSeconds;
            solving = solving with { WorkLimit = work, TimeLimit = SearchOptions.WithWorkLimit };
        }

        setup = setup with { Solver = solver with { Options = solving } };
        var simulation = new Simulation(setup, actual, feed, step == Never ? null : step, ForecastFiles.FilesIn(paths));
        var totals = await simulation.RunAsync(count, lanes, interruption);
        var share = totals.Hindsight > 0 ? $" ({Wording.Percent(totals.Earned / totals.Hindsight)})" : "";
        var each = totals.Observations > 0 ? $" ({(double)totals.Changes / totals.Observations:0.00} for each)" : "";
        Console.WriteLine($"Earned {totals.Earned:N2} of hindsight's {totals.Hindsight:N2}{share}, with "
            + $"{Wording.Count(totals.Observations, "observation")} and "
            + $"{Wording.Count(totals.Changes, "change")}{each}");
        Destination.Announce(setup.Folder, $"{Wording.Count(totals.Days, "day")}, the commands and {Summary.FileName}");
        return ExitCode.Done;
    }

    private CloudFeed ReadFeed(ParseResult parsed, MissionSetup setup, CloudForecast actual)
    {
        var (delay, lag) = (readingDelay.In(parsed) ?? TimeSpan.Zero, parsed.GetValue(runDelay) ?? TimeSpan.Zero);
        var paths = parsed.GetValue(forecast) is [_, ..] given ? given : ["persistence"];
        if (paths is ["perfect"])
        {
            return new CloudFeed([(DateTimeOffset.MinValue, actual)], [], TimeSpan.Zero);
        }

        if (paths is ["persistence"] && delay == Never)
        {
            throw new BadInputException("persistence lives on readings, so --reading-delay cannot be never");
        }

        var runs = paths is ["persistence"] ? [] : CloudFeed.ReadArchive(paths, setup, lag);
        return delay == Never
            ? new CloudFeed(runs, [], TimeSpan.Zero)
            : new CloudFeed(runs, Sightings.Of(actual), delay);
    }
}
