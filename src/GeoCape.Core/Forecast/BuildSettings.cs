using GeoCape.Core.Model;
using GeoCape.Core.Sky;

namespace GeoCape.Core.Forecast;

/// <summary>Everything but the sites and the forecast that goes into an instance. Angles are in degrees.</summary>
internal sealed record BuildSettings
{
    /// <summary>Graded cloud shuts out only a sky that is overcast.</summary>
    public const double GradedMaxCloud = 0.999;

    public required DateTimeOffset Start { get; init; }

    public double Hours { get; init; } = 16;

    public double SlotSeconds { get; init; } = 288;

    public double MaxCloud { get; init; } = 0.6;

    public double MaxZenith { get; init; } = 80;

    public double SatelliteLon { get; init; } = Satellite.DefaultLongitude;

    public double MaxViewAngle { get; init; } = Satellite.DefaultMaxViewAngle;

    public TimeSpan MinSeparation { get; init; } = TimeSpan.FromMinutes(60);

    public TimeSpan MaxSeparation { get; init; } = TimeSpan.FromMinutes(120);

    public double ValueAtMin { get; init; } = 1;

    public double ValueAtMax { get; init; } = 0.6;

    /// <summary>How long an observation takes where its scene does not say; null for one slot.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>How fast the line of sight turns, in degrees a second; null for no setups.</summary>
    public double? SlewRate { get; init; }

    /// <summary>The slewing time that every observation's own slots already leave room for.</summary>
    public TimeSpan SlewAllowance { get; init; }

    /// <summary>How long the instrument needs to come to rest after a turn.</summary>
    public TimeSpan SettlingTime { get; init; }

    /// <summary>The least angle between the view and the sun's reflection off a flat sea.</summary>
    public double MinGlintAngle { get; init; }

    /// <summary>Whether a slot's quality has its clear share as a factor.</summary>
    public bool GradesCloud { get; init; }

    /// <summary>Whether a slot's quality has 2 over its air mass as a factor.</summary>
    public bool GradesAirMass { get; init; }

    public double QualityStep { get; init; } = 0.05;

    /// <summary>What each of a site's least visits gains; null for more than any other observation can.</summary>
    public double? QuotaValue { get; init; }

    /// <summary>Earlier slots are past, so it is no matter for a warning if the forecast leaves them out.</summary>
    public int FirstPlannedSlot { get; init; }

    /// <summary>Each with a name; none for the one at <see cref="SatelliteLon"/>.</summary>
    public IReadOnlyList<Spacecraft> Satellites { get; init; } = [];

    public IReadOnlyList<ResourceCap> Budgets { get; init; } = [];

    public IReadOnlyList<SiteRequest> Requests { get; init; } = [];

    /// <summary>The satellites, named or not.</summary>
    public IReadOnlyList<Spacecraft> Fleet => Satellites.Count > 0 ? Satellites : [new(null, SatelliteLon)];

    /// <summary>How many a day has.</summary>
    public int Slots => SlotsWithin(Hours * 3600);

    /// <summary>A day's clock and length, with no scenes yet.</summary>
    public Instance EmptyDay(string name, int daysLater = 0) =>
        new() { Name = name, Start = Start.AddDays(daysLater), SlotSeconds = SlotSeconds, Slots = Slots, Scenes = [] };

    public bool Sees(Spacecraft satellite, double lat, double lon) => satellite.ViewAngle(lat, lon) <= MaxViewAngle;

    /// <summary>The fewest whole slots that last this long. The margin keeps 3 slots from being 3.0000001.</summary>
    public int SlotsCovering(double seconds) => (int)Math.Ceiling((seconds / SlotSeconds) - 1e-9);

    /// <summary>The most whole slots that fit in this time.</summary>
    public int SlotsWithin(double seconds) => (int)Math.Floor((seconds / SlotSeconds) + 1e-9);
}
