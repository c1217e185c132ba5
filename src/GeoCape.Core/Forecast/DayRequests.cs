using GeoCape.Core.Model;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Core.Forecast;

/// <summary>Lays a table's requests over each day's slots, and makes a scene for each task.</summary>
internal sealed class DayRequests
{
    /// <summary>A task gains nothing but the penalty that it saves.</summary>
    private static readonly GainRule NoGain = new(1, 1, 0, 0);

    private readonly BuildSettings settings;
    private readonly Displacement displacement;
    private readonly double largestQuota;
    private readonly List<(SiteRequest Asked, Scene Scene)> requests;
    private readonly HashSet<string> planned = [], cut = [];

    /// <exception cref="BadInputException">A request names an unknown site or satellite.</exception>
    public DayRequests(BuildSettings settings, IReadOnlyList<Scene> scenes, Displacement displacement)
    {
        (this.settings, this.displacement) = (settings, displacement);
        largestQuota = scenes.Select(scene => scene.Quota?.Value ?? 0).DefaultIfEmpty().Max();
        var byId = scenes.ToLookup(scene => scene.Id, StringComparer.OrdinalIgnoreCase);
        requests =
            [.. settings.Requests.Select(asked => (asked, asked.Scene is null ? Task(asked) : SiteOf(asked)))];

        Scene SiteOf(SiteRequest asked) =>
            byId[asked.Scene!].FirstOrDefault(scene => scene.Id == asked.Scene || byId[asked.Scene!].Count() == 1)
            ?? throw Refusal.Of(
                asked.Source,
                $"unknown scene {Quote(asked.Scene!)}{Refusal.Suggest(asked.Scene!, scenes.Select(one => one.Id))}");

        Scene Task(SiteRequest asked) => byId[asked.Id].Any(scene => scene.Id == asked.Id)
            ? throw Refusal.Of(asked.Source, $"the task {Quote(asked.Id)} has the id of a site; give it another")
            : TaskScene(asked);
    }

    /// <summary>Whether a scene stands for a task.</summary>
    public static bool IsTask(Scene scene) => scene is { Lat: null, VisitValue: 0, Quota: null, Gain.LargestValue: 0 };

    /// <exception cref="BadInputException">A request's time lies in the day, but holds no whole slot.</exception>
    public Instance AddTo(Instance day, DayClock clock)
    {
        var today = new List<(SiteRequest Asked, Scene Scene, SlotRange Slots)>();
        foreach (var (asked, scene) in requests)
        {
            if (SlotsOf(asked, clock) is { } slots)
            {
                today.Add((asked, scene, slots));
            }
        }

        // Each observation that a required visit displaces may also have served a quota and its scene's requests.
        var atStake = displacement.ObservationValue + largestQuota + today.Where(one => !one.Asked.IsRequired)
            .GroupBy(one => one.Scene.Id, one => one.Asked.Penalty ?? displacement.Value(one.Scene))
            .Select(penalties => penalties.Sum()).DefaultIfEmpty().Max();
        var tasks = today.Where(one => one.Asked.Scene is null).Select(one => one.Scene with
        {
            Windows = [one.Slots],
            Closed =
            [
                .. SlotRange.Subtract([new(0, clock.Slots - 1)], [one.Slots])
                    .Select(rest => new ClosedStretch(rest.First, rest.Last, ClosedStretch.Hours)),
            ],
        });
        return day with
        {
            Scenes = [.. day.Scenes, .. tasks],
            Requests =
            [
                .. today.Select(one =>
                    new Request(one.Asked.Id, one.Scene.Id, one.Asked.Visits, Penalty(one.Asked, one.Scene, atStake))
                    {
                        First = one.Slots.First,
                        Last = one.Slots.Last,
                        MinQuality = one.Asked.MinQuality,
                        IsRequired = one.Asked.IsRequired,
                    }),
            ],
        };
    }

    /// <summary>Tells what was left out of the days built so far.</summary>
    public void Report(Action<string> warn)
    {
        Warn(asked => !planned.Contains(asked.Id), "requests outside the planned time are left out");
        Warn(asked => cut.Contains(asked.Id), "where a request's hours come twice in the day, the longer part counts");
        Warn(
            asked => asked.MinQuality > 0 && !settings.GradesCloud && !settings.GradesAirMass,
            "minQuality has no effect without --quality");

        void Warn(Func<SiteRequest, bool> applies, string what)
        {
            if (settings.Requests.Where(applies).Select(asked => asked.Id).ToList() is [_, ..] ids)
            {
                warn($"{what}: {CloudDoubts.Names(ids)}");
            }
        }
    }

    /// <summary>
    /// To add the last visit of a required request, all of them may have to move, and each may also displace two
    /// observations of its own scene. The factor of 2 leaves room for the cost of changes.
    /// </summary>
    private double Penalty(SiteRequest asked, Scene scene, double atStake) => asked.Penalty ?? (asked.IsRequired
        ? Math.Min(Limits.Value, Math.Ceiling(2 * atStake * asked.Visits * (displacement.Count(scene) + 2)))
        : displacement.Value(scene));

    private SlotRange? SlotsOf(SiteRequest asked, DayClock clock)
    {
        var stretches = clock.Stretches(asked.Earliest, asked.Latest);
        if (stretches.Length == 0)
        {
            var (opens, closes) = (asked.Earliest?.FirstFrom(clock.Times[0]), asked.Latest?.FirstFrom(clock.Times[0]));
            return opens <= closes && closes <= clock.Times[^1]
                ? throw Refusal.Of(
                    asked.Source,
                    $"the time of {Quote(asked.Id)} holds no whole slot of {settings.SlotSeconds} s; widen it")
                : null;
        }

        planned.Add(asked.Id);
        if (stretches.Length > 1)
        {
            cut.Add(asked.Id);
        }

        return stretches.MaxBy(stretch => stretch.Length);
    }

    private Scene TaskScene(SiteRequest asked)
    {
        var names = settings.Satellites.Select(satellite => satellite.Name!).ToList();
        var satellite = asked.Satellite is null ? null
            : names.Find(name => name.Equals(asked.Satellite, StringComparison.OrdinalIgnoreCase))
                ?? throw Refusal.Of(asked.Source, $"unknown satellite {Quote(asked.Satellite)}"
                    + (names.Count > 0 ? Refusal.Suggest(asked.Satellite, names) : "; --satellite names one"));
        return new Scene
        {
            Id = asked.Id,
            Windows = [],
            Gain = NoGain,
            Duration = Math.Max(1, settings.SlotsCovering(asked.DurationSeconds ?? 0)),
            MaxVisits = asked.Visits,
            Instrument = satellite,
            Uses = ResourceCap.Uses(settings.Budgets, asked.Uses, usual: 0),
        };
    }
}
