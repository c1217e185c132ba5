using System.Diagnostics;
using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Files;
using GeoCape.Core.Formats;
using GeoCape.Core.Operating;

namespace GeoCape.Client.Operating;

/// <summary>The loop on a real clock: it takes in the inbox, replans, and issues the commands.</summary>
internal sealed class Operator
{
    private const int RecentEntries = 50;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    /// <summary>How long <c>--once</c> waits for a file that is still arriving.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);

    /// <summary>What a replan may take besides its time limit.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(10);

    private readonly MissionSetup setup;
    private readonly Inbox inbox;
    private readonly Func<DateTimeOffset> clock;
    private readonly Intake intake;
    private IReadOnlyList<double>? prices;
    private Stopwatch? sinceFailure;

    /// <exception cref="BadInputException">The folder is of a mission with other days or slots.</exception>
    public Operator(MissionSetup setup, Inbox inbox, Func<DateTimeOffset> clock)
    {
        (this.setup, this.inbox, this.clock, intake) = (setup, inbox, clock, new Intake(setup));
        var (now, fresh) = (clock(), setup.Fresh);
        var first = fresh.DueFor("the start") with
        {
            Today = new DayState { Number = setup.Mission.DayAt(now) },
            Received = new Received { Began = now },
        };

        // Settings that make no day are refused before they are stored.
        _ = new Standing(setup.Mission, first, first.Received.Outlook(), now);
        Ledger = setup.Open(first);
        if ((State.Start, State.SlotSeconds) != (fresh.Start, fresh.SlotSeconds))
        {
            throw Refusal.Of(setup.Folder, $"this mission has --start {IsoTime.Format(State.Start)} and --slot-seconds "
                + $"{State.SlotSeconds}, which its commands depend on; keep them, or start anew in another folder");
        }
    }

    /// <summary>Whether the clock stands still, so that a solve takes none of the mission's time.</summary>
    public bool IsClockFixed { get; init; }

    /// <summary>In Prometheus' text format, as of the last heartbeat.</summary>
    public string Metrics { get; private set; } = "";

    public Ledger Ledger { get; }

    private MissionState State => Ledger.State;

    private string PagePath => Path.Combine(setup.Folder, "current.html");

    /// <summary>A clock that is set back holds the mission still, so that nothing flown is planned again.</summary>
    private DateTimeOffset Now => clock() is var now && State.Clock > now ? State.Clock.Value : now;

    /// <returns>The exit code.</returns>
    public async Task<int> RunOnceAsync(CancellationToken interruption)
    {
        if (clock() < State.Clock)
        {
            throw new BadInputException($"the clock says {IsoTime.Format(clock())}, but this mission has run until "
                + $"{IsoTime.Format(State.Clock.Value)}; what has been flown cannot be planned again");
        }

        var (waited, arrivals) = (Stopwatch.StartNew(), Look());
        while (inbox.IsReceiving && waited.Elapsed < LongestWait)
        {
            await Task.Delay(Poll, interruption);
            arrivals = Look();
        }

        if (inbox.IsReceiving)
        {
            Errors.Warn("a file of the inbox is still being written, and waits for the next run");
        }

        var hasActed = await StepAsync(arrivals, interruption);
        var standing = Publish(renewsPage: hasActed || IsPageBehind());
        if (!hasActed)
        {
            Console.WriteLine($"{IsoTime.Format(Now)} nothing is due");
        }

        return State.Due.Count > 0 ? ExitCode.Failed
            : standing.Unmet.Any(request => request.IsRequired) ? ExitCode.RequestUnmet
            : ExitCode.Done;
    }

    /// <summary>Runs until it is interrupted.</summary>
    public async Task RunAsync(CancellationToken interruption)
    {
        var sinceHeartbeat = default(Stopwatch);
        while (true)
        {
            if (State.Clock - clock() > Heartbeat)
            {
                setup.Reading.Warn($"the clock has gone back; the mission holds at {IsoTime.Format(Now)} until then");
            }

            var hasActed = await StepAsync(Look(), interruption);
            if (hasActed || sinceHeartbeat is null || sinceHeartbeat.Elapsed >= Heartbeat)
            {
                Publish(renewsPage: hasActed || sinceHeartbeat is null);
                sinceHeartbeat = Stopwatch.StartNew();
            }

            await Task.Delay(Poll, interruption);
        }
    }

    private List<Arrival> Look() =>
        inbox.Look(file => State.Received.Files.GetValueOrDefault(file.Name)?.Stamp == file.Stamp);

    /// <summary>Does all that is due, and stores it as one step.</summary>
    /// <returns>Whether there was anything.</returns>
    private async Task<bool> StepAsync(List<Arrival> arrivals, CancellationToken interruption)
    {
        var (now, state, entries) = (Now, State, new List<JournalEntry>());
        if (state.Options != setup.Options)
        {
            state = state.DueFor("new options") with { Options = setup.Options };
        }

        foreach (var file in arrivals)
        {
            interruption.ThrowIfCancellationRequested();
            (state, var entry) = intake.Take(state, file, now);
            entries.AddRange(entry is null ? [] : [entry]);
        }

        if (setup.Mission.DayAt(now) is var day && day > state.Today.Number)
        {
            var last = StandingOf(state, setup.Mission.EndOf(state.Today.Number));
            entries.Add(new JournalEntry(now, "closed") { Day = last.Problem.Instance.Name, Gain = last.Delivered });
            (state, prices) = (Revision.Close(setup.Mission, state, last, day, now).DueFor("a new day"), null);
        }

        var isFresh = !ReferenceEquals(state, State);
        if (!isFresh && (state.Due.Count == 0 || sinceFailure?.Elapsed < Retry))
        {
            return false;
        }

        List<Order> orders = [];
        if (state.Due.Count > 0)
        {
            (state, orders, var outcome) = await ReplanAsync(state, interruption);
            entries.Add(outcome);
        }

        Commit(state, orders, entries);
        return true;
    }

    private async Task<(MissionState, List<Order>, JournalEntry)> ReplanAsync(
        MissionState state, CancellationToken interruption)
    {
        var (mission, began, allowed) = (setup.Mission, Now, setup.Solver.Options.TimeLimit + Grace);
        var entry = new JournalEntry(began, "kept") { Day = mission.NameOf(state.Today.Number), Reasons = state.Due };
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        deadline.CancelAfter(allowed < TimeSpan.FromDays(1) ? allowed : Timeout.InfiniteTimeSpan);
        try
        {
            var latest = IsClockFixed ? began : began + allowed;
            var revision = new Revision(intake.MissionOf(state), state, state.Received.Outlook(), latest, prices);
            revision.Standing.Builder.Report(setup.Reading.Warn);
            var result = await setup.Solver.ReplanAsync(revision.Replan, entry.Day, deadline.Token);
            var stem = PlanStem(state.Today.Number, state.Today.Plans + 1);
            InstanceFile.Write(Path.Combine(setup.Folder, $"{stem}.json"), revision.Replan.Instance);
            ResultFile.Write(Path.Combine(setup.Folder, stem + ResultFile.Suffix), revision.Replan.Instance, result);
            var issued = Now > began ? Now : began;
            var (next, orders) = revision.Adopt(result, issued);
            if (orders.Exists(order => order.Booking.Start < issued + mission.Freeze))
            {
                throw new TimeoutException("the replan ran so late that its first commands fell within the freeze");
            }

            (prices, sinceFailure) = (result.Prices, null);
            var done = JournalEntry.OfPlan(issued, entry.Day, state.Due, result, orders);
            return (next, orders, done with { Plan = stem + ResultFile.Suffix });
        }
        catch (Exception failure) when (!interruption.IsCancellationRequested)
        {
            sinceFailure = Stopwatch.StartNew();
            var cause = failure is OperationCanceledException
                ? $"the replan was not done in {Wording.Seconds(allowed.TotalSeconds)}"
                : failure.Message;
            return (state, [], entry with { Message = cause });
        }
    }

    private void Commit(MissionState state, List<Order> orders, List<JournalEntry> entries)
    {
        var present = state.Received.Files.Where(file => inbox.Names.Count == 0 || inbox.Names.Contains(file.Key));
        Ledger.Commit(
            state with
            {
                Clock = entries.Select(entry => entry.Time).Append(Now).Max(),
                Today = state.Today with { Recent = [.. state.Today.Recent.Concat(entries).TakeLast(RecentEntries)] },
                Received = state.Received with { Files = present.ToDictionary() },
            },
            orders,
            entries);
        foreach (var entry in entries)
        {
            Action<string> say = entry.Event is "kept" or "set-aside" ? Errors.Warn : Console.WriteLine;
            say(TerminalText.Safe($"{IsoTime.Format(entry.Time)} {entry}"));
        }
    }

    /// <summary>Renews what only shows the mission, once the commands are out.</summary>
    private Standing Publish(bool renewsPage)
    {
        var standing = StandingOf(State, Now);
        Metrics = MissionMetrics.Render(setup.Mission, State, standing, Now);
        AtomicFile.Write(Path.Combine(setup.Folder, "metrics.prom"), Metrics);
        var stem = Path.Combine(setup.Folder, PlanStem(State.Today.Number, State.Today.Plans));
        if (renewsPage && File.Exists($"{stem}.json") && File.Exists(stem + ResultFile.Suffix))
        {
            var day = InstanceFile.Read($"{stem}.json") with { Name = standing.Problem.Instance.Name };
            var plan = CheckedPlan.Of(day, ResultFile.ReadClaims(stem + ResultFile.Suffix), stem + ResultFile.Suffix);
            AtomicFile.Write(PagePath, DayPage.Render(plan, State.Today, standing));
            UnmetRequests.Report(plan.Instance, plan.Result);
        }

        return standing;
    }

    private bool IsPageBehind() =>
        File.GetLastWriteTimeUtc(PagePath) < File.GetLastWriteTimeUtc(Path.Combine(setup.Folder, "journal.jsonl"));

    private string PlanStem(int day, int number) => $"plans/{setup.Mission.NameOf(day)}-{number:000}";

    private Standing StandingOf(MissionState state, DateTimeOffset now) =>
        new(intake.MissionOf(state), state, state.Received.Outlook(), now);
}
