using System.Diagnostics;
using GeoCape.Client.Planning;
using GeoCape.Core;
using GeoCape.Core.Files;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Operating;
using GeoCape.Core.Results;

namespace GeoCape.Client.Operating;

/// <summary>Flies day after day, scores each against the truth, and stores it, so that a later run goes on.</summary>
/// <param name="setup">The mission.</param>
/// <param name="truth">The cloud that came.</param>
/// <param name="feed">What the planner is told of it.</param>
/// <param name="every">The time between replans; null for none.</param>
/// <param name="inputs">The files that no output may replace.</param>
internal sealed class Simulation(
    MissionSetup setup, CloudForecast truth, CloudFeed feed, TimeSpan? every, IReadOnlyList<string> inputs)
{
    /// <summary>Hindsight is the yardstick, so it is solved closely even where the replans are not.</summary>
    private const double WidestHindsightGap = 0.001;

    private static readonly TimeSpan ProgressStep = TimeSpan.FromSeconds(Console.IsErrorRedirected ? 10 : 0.2);

    private readonly Mission mission = setup.Mission;

    /// <summary>Days that hand nothing on can be flown side by side.</summary>
    private bool AreDaysChained => mission.Goals.Count > 0 || mission.EndOf(0) + mission.Freeze >= mission.StartOf(1);

    /// <summary>Deletes what an earlier simulation wrote to the folder, and nothing else.</summary>
    public static void Forget(MissionSetup setup)
    {
        var state = setup.Open(setup.Fresh).State;
        var days = Enumerable.Range(0, state.Today.Number + 1).Select(day => DayFiles.NameOf(state.Start.AddDays(day)));
        foreach (var name in days.SelectMany(day => (string[])[$"{day}.json", day + ResultFile.Suffix]))
        {
            File.Delete(Path.Combine(setup.Folder, name));
        }

        File.Delete(Path.Combine(setup.Folder, Summary.FileName));
        Ledger.Delete(setup.Folder);
    }

    /// <param name="days">How many there are to be in all.</param>
    /// <param name="lanes">How many solves may run at once.</param>
    /// <param name="interruption">Gives up the days that are under way.</param>
    /// <exception cref="BadInputException">The folder has a simulation with other options.</exception>
    public async Task<Summary> RunAsync(int days, int lanes, CancellationToken interruption)
    {
        var builder = new InstanceBuilder(mission.Build, mission.Sites, truth);
        var ledger = Open();
        var (first, clock, shown) = (ledger.State.Today.Number, Stopwatch.StartNew(), TimeSpan.Zero);
        var underWay = new Queue<(Instance Truth, Task<SimulatedDay> Flight, Task<SolveResult> Hindsight)>();
        var latest = default(Task<SimulatedDay>);
        var (options, start) = (setup.Solver.Options, ledger.State);
        var yardstick =
            setup.Solver with { Options = options with { Gap = Math.Min(options.Gap, WidestHindsightGap) } };
        using var cores = new SemaphoreSlim(lanes);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        try
        {
            for (var day = first; day < days || underWay.Count > 0;)
            {
                if (day < days && underWay.Count < 2 * lanes)
                {
                    var instance = builder.Build(mission.NameOf(day), day);
                    latest = FlyAsync(AreDaysChained ? latest : null, start with { Today = new() { Number = day++ } });
                    underWay.Enqueue((
                        instance,
                        latest,
                        OnCoreAsync(() => yardstick.SolveAsync(instance, $"{instance.Name}-truth", stop.Token))));
                    continue;
                }

                var (actual, flight, hindsight) = underWay.Peek();
                Store(ledger, actual, await flight, await hindsight);
                underWay.Dequeue();
                if (clock.Elapsed - shown >= ProgressStep)
                {
                    shown = clock.Elapsed;
                    ShowProgress(ledger.State.Totals, days, shown / (ledger.State.Totals.Days - first));
                }
            }
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(underWay.SelectMany(day => (Task[])[day.Flight, day.Hindsight]))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Console.Error.Write(Console.IsErrorRedirected || shown == TimeSpan.Zero ? "" : "\n");
        }

        builder.Report(setup.Reading.Warn);
        return ledger.State.Totals;

        async Task<SimulatedDay> FlyAsync(Task<SimulatedDay>? before, MissionState state)
        {
            state = before is null ? state : (await before).Next;
            return await OnCoreAsync(() => SimulatedDay.FlyAsync(setup, feed, every, state, stop.Token));
        }

        async Task<T> OnCoreAsync<T>(Func<Task<T>> work)
        {
            await cores.WaitAsync(stop.Token);
            try
            {
                return await Task.Run(work, stop.Token);
            }
            finally
            {
                cores.Release();
            }
        }
    }

    private static void ShowProgress(Summary totals, int days, TimeSpan perDay)
    {
        var line = $"{totals.Days:N0} of {Wording.Count(days, "day")}, "
            + $"about {Wording.Seconds(Math.Ceiling((days - totals.Days) * perDay.TotalSeconds))} left";
        Console.Error.Write(Console.IsErrorRedirected ? $"{line}\n" : $"\r{line,-50}");
    }

    private Ledger Open()
    {
        var ledger = setup.Open(setup.Fresh with { Totals = new Summary { Goals = mission.Goals } });
        if (ledger.State.Options != setup.Options)
        {
            throw Refusal.Of(
                setup.Folder, "this simulation was begun with other options or inputs; --fresh starts it over");
        }

        if (ledger.State.Totals.Days is > 0 and var done)
        {
            Console.Error.WriteLine($"going on after {Wording.Count(done, "day")}; --fresh starts over");
            WriteSummary(ledger.State.Totals);
        }

        return ledger;
    }

    private void Store(Ledger ledger, Instance actual, SimulatedDay day, SolveResult hindsight)
    {
        var (result, path) = (day.Score(actual, hindsight), Path.Combine(setup.Folder, $"{actual.Name}.json"));
        var (sum, own) = (ledger.State.Totals, day.Next.Totals);
        var totals = sum with
        {
            Days = sum.Days + 1,
            Earned = sum.Earned + result.Gain,

            // A search that stops at a gap may have found less than was flown.
            Hindsight = sum.Hindsight + Math.Max(hindsight.Gain, result.Gain),
            HindsightBound = sum.HindsightBound + result.Bound,
            Observations = sum.Observations + own.Observations,
            Changes = sum.Changes + own.Changes,
            Plans = sum.Plans + own.Plans,
        };
        DayFiles.WriteInstance(path, actual, inputs);
        ResultFile.Write(FolderFiles.ResultFor(path, setup.Folder), actual, result);
        var closed = new JournalEntry(mission.EndOf(sum.Days), "closed") { Day = actual.Name, Gain = result.Gain };
        ledger.Commit(day.Next with { Bookings = day.Flown, Totals = totals }, day.Orders, [.. day.Entries, closed]);
        WriteSummary(totals);
    }

    private void WriteSummary(Summary totals) =>
        AtomicFile.Write(Path.Combine(setup.Folder, Summary.FileName), StoredJson.Block(totals));
}
