using GeoCape.Core.Chains;
using GeoCape.Core.Forecast;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Operating;

/// <summary>How the day's bookings stand at one moment, under the cloud as it is known then.</summary>
internal sealed class Standing
{
    private readonly Mission mission;
    private readonly int day;
    private readonly ILookup<int, Placement> booked, flown;

    /// <exception cref="BadInputException">The mission's settings make no valid day.</exception>
    public Standing(Mission mission, MissionState state, Outlook outlook, DateTimeOffset now)
    {
        (this.mission, day) = (mission, state.Today.Number);
        var settings =
            mission.Build with { Start = mission.StartOf(day), FirstPlannedSlot = mission.SlotFrom(day, now) };
        Builder = new InstanceBuilder(settings, mission.Sites, outlook.Over(mission.Sites, settings, mission.Fade));
        Problem = new Problem(Builder.Build(mission.NameOf(day)));
        Bookings = [.. state.Bookings.Select(one => IsLost(one, outlook, now) ? one with { HasFailed = true } : one)];
        var live = Bookings.Where(one => !one.HasFailed && Place(one) is not null).ToList();
        booked = live.Select(one => Place(one)!.Value).ToLookup(seen => seen.Scene);
        flown = live.Where(one => one.Start < now).Select(one => Place(one)!.Value).ToLookup(seen => seen.Scene);
        Met =
        [
            .. from chain in flown
               let scene = Problem.Scenes[chain.Key]
               where mission.Goals.GetValueOrDefault(scene.Id)?.IsMet(scene, chain) == true
               select scene.Id,
        ];
    }

    public InstanceBuilder Builder { get; }

    /// <summary>The whole day with nothing fixed, blocked or weighted.</summary>
    public Problem Problem { get; }

    /// <summary>Those that cloud was seen to take count as failed, so that their sites may be tried again.</summary>
    public List<Booking> Bookings { get; }

    /// <summary>The sites whose goal has been met today.</summary>
    public HashSet<string> Met { get; }

    /// <summary>What has been flown earns.</summary>
    public double Delivered => GainOf(flown);

    /// <summary>What the whole schedule is expected to earn.</summary>
    public double Planned => GainOf(booked);

    public Placement[] Schedule => [.. booked.SelectMany(chain => chain)];

    public IEnumerable<RequestRules> Unmet =>
        Problem.Requests.Where(request => booked[request.Scene].Count(request.IsServedBy) < request.Visits);

    /// <summary>Null for one of another day, or one that the sites and options no longer allow.</summary>
    public Placement? Place(Booking booking) =>
        booking.Start >= mission.StartOf(day)
        && Problem.ToPlacement(new(booking.Scene, mission.SlotAt(day, booking.Start), booking.Mode)) is { } placed
        && Problem.Instance.TimeOf(Problem.End(placed)) == booking.End
            ? placed
            : null;

    private double GainOf(ILookup<int, Placement> chains) =>
        chains.Sum(chain => Earning.Total(Problem.Scenes[chain.Key], chain));

    private bool IsLost(Booking booking, Outlook outlook, DateTimeOffset now) =>
        booking.Start < now && outlook.HasSeen(booking.Scene, booking.Start) && Place(booking) is { } placed
        && !Problem.Scenes[placed.Scene].Fits(placed.Slot, placed.Mode);
}
