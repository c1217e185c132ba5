using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Operating;

/// <summary>One turn of the loop that <c>operate</c> and <c>simulate</c> share: a replan, and its commands.</summary>
internal sealed class Revision
{
    private const int SightingsAhead = 3;

    private readonly Mission mission;
    private readonly MissionState state;
    private readonly int day, firstFree;

    /// <param name="mission">Its rules.</param>
    /// <param name="state">Before the replan.</param>
    /// <param name="outlook">The cloud.</param>
    /// <param name="now">The latest moment at which the commands may be issued. The freeze counts from it.</param>
    /// <param name="prices">Those of the day's last plan, to start from.</param>
    /// <exception cref="BadInputException">The settings make no valid day, or none with what is settled.</exception>
    public Revision(
        Mission mission, MissionState state, Outlook outlook, DateTimeOffset now, IReadOnlyList<double>? prices)
    {
        (this.mission, this.state, day) = (mission, state, state.Today.Number);
        firstFree = Math.Max(state.Today.FrozenSlots, mission.SlotFrom(day, now + mission.Freeze));
        Standing = new Standing(mission, state, outlook, now);
        var followed = new SolveResult
        {
            StopReason = StopReason.Stopped,
            Gain = 0,
            Bound = 0,
            Seconds = 0,
            Observations = [.. Standing.Schedule.Select(Standing.Problem.ToObservation)],
            Prices = prices,
        };
        var request = new ReplanRequest(mission.SlotFrom(day, now))
        {
            FrozenUntil = firstFree,
            Pins = [.. BeyondHorizon(now).Select(Standing.Problem.ToObservation)],
            ChangeCost = followed.Observations.Count > 0 && mission.ChangeCost > 0 ? mission.ChangeCost : null,
        };
        var weighed = new Debts(mission, state.LastMet, day).Weigh(Standing, firstFree);
        Replan = new Replan(WithoutWhatIsGone(weighed), new FollowedPlan(followed, null), request);
    }

    public Standing Standing { get; }

    public Replan Replan { get; }

    /// <summary>The state at the start of another day. The debts and the totals take in the day that is over.</summary>
    public static MissionState Close(Mission mission, MissionState state, Standing last, int next, DateTimeOffset now)
    {
        var (today, totals) = (state.Today, state.Totals);
        var flown = state.Bookings.Count(one => one.Start >= mission.StartOf(today.Number));
        var lastMet = state.LastMet.ToDictionary();
        foreach (var site in last.Met)
        {
            lastMet[site] = today.Number;
        }

        return state with
        {
            Today = new DayState { Number = next },
            Bookings = [.. state.Bookings.Where(booking => booking.End > now)],
            Outages = [.. state.Outages.Where(outage => outage.End > now)],
            LastMet = lastMet,
            Totals = totals with
            {
                Days = totals.Days + 1,
                Earned = totals.Earned + last.Delivered,
                Observations = totals.Observations + flown,
                Changes = totals.Changes + today.Changes,
                Plans = totals.Plans + today.Plans,
            },
        };
    }

    /// <summary>The commands that turn the bookings into a result's schedule, cancellations first.</summary>
    public (MissionState State, List<Order> Orders) Adopt(SolveResult result, DateTimeOffset issued)
    {
        var (problem, today) = (Standing.Problem, state.Today);
        var wanted = result.Observations.Where(seen => seen.Slot >= firstFree)
            .Select(seen => problem.ToPlacement(seen)!.Value).ToHashSet();
        var cancelled = Standing.Bookings.FindAll(one =>
            !IsSettled(one) && (one.HasFailed || Standing.Place(one) is not { } placed || !wanted.Remove(placed)));
        var added = wanted.OrderBy(seen => seen.Slot).ThenBy(seen => seen.Scene)
            .Select((seen, index) => Book(seen, today.Ids + index + 1)).ToList();
        List<Order> orders =
        [
            .. cancelled.Select(one => new Order(issued, true, one)),
            .. added.Select(one => new Order(issued, false, one)),
        ];
        var next = state with
        {
            Bookings = [.. Standing.Bookings.Except(cancelled).Concat(added).OrderBy(one => one.Start)],
            Due = [],
            IsWholeDayDue = false,
            Today = today with
            {
                Plans = today.Plans + 1,
                Ids = today.Ids + added.Count,
                Changes = today.Changes + (today.Ids > 0 ? orders.Count : 0),
                PlannedAt = issued,
                FrozenSlots = firstFree,
            },
        };
        return (next, orders);
    }

    /// <summary>
    /// The bookings that a sighting leaves alone. Three more are to be expected before they begin, so a change now
    /// would most likely be changed again. A request that is at risk may need any part of the day.
    /// </summary>
    private IEnumerable<Placement> BeyondHorizon(DateTimeOffset now)
    {
        if (state.IsWholeDayDue || state.Today.PlannedAt is not { } last)
        {
            return [];
        }

        var (problem, pace) = (Standing.Problem, SightingsAhead * (now - last));
        var from = mission.SlotFrom(day, now + mission.Freeze + (pace > mission.Horizon ? pace : mission.Horizon));
        var sound = Array.FindAll(
            Standing.Schedule, seen => seen.Slot < firstFree || problem.Scenes[seen.Scene].Fits(seen.Slot, seen.Mode));
        return problem.Requests.Any(asked => asked.Last >= from && sound.Count(asked.IsServedBy) < asked.Visits)
            ? []
            : sound.Where(seen => seen.Slot >= Math.Max(from, firstFree));
    }

    private bool IsSettled(Booking booking) => booking.Start < Standing.Problem.Instance.TimeOf(firstFree);

    private Booking Book(Placement seen, int number)
    {
        var (problem, instance) = (Standing.Problem, Standing.Problem.Instance);
        var (scene, mode) = (problem.Scenes[seen.Scene].Id, problem.Scenes[seen.Scene].Modes[seen.Mode].Id);
        return new Booking(
            $"{mission.NameOf(day)}-{number:0000}",
            scene,
            instance.TimeOf(seen.Slot)!.Value,
            instance.TimeOf(problem.End(seen))!.Value,
            mode,
            instance.Instruments.Count > 0 ? instance.Instruments[problem.InstrumentOf(seen)].Id : null);
    }

    /// <summary>
    /// Takes away the outages, and the time and the resources of what is flown though it is no part of the plan.
    /// </summary>
    private Instance WithoutWhatIsGone(Instance instance)
    {
        var spent = Standing.Bookings.FindAll(one => IsSettled(one) && (one.HasFailed || Standing.Place(one) is null));
        var turn = TimeSpan.FromSeconds(
            mission.Build.SlotSeconds * instance.Setups.Select(setup => setup.Slots).DefaultIfEmpty().Max());
        var busy = spent.Select(one => new Downtime(one.Start, one.End + turn, one.Instrument));
        var blocks = (
            from outage in state.Outages.Concat(busy)
            let range = new SlotRange(mission.SlotAt(day, outage.Start), mission.SlotFrom(day, outage.End) - 1)
            where range.Length > 0 && range.Last >= firstFree
            select (Name: outage.Instrument ?? "", range)).ToLookup(block => block.Name, block => block.range);
        var used = BudgetRules.Used(Standing.Problem.Budgets, [.. spent.Select(Standing.Place).OfType<Placement>()]);
        return instance with
        {
            Blocked = [.. instance.Blocked, .. blocks[""]],
            Instruments =
                [.. instance.Instruments.Select(one => one with { Blocked = [.. one.Blocked, .. blocks[one.Id]] })],
            Budgets =
                [.. instance.Budgets.Zip(used, (cap, gone) => cap with { Limit = Math.Max(0, cap.Limit - gone) })],
        };
    }
}
