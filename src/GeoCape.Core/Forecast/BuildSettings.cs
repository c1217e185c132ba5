using System.Text;
using GeoCape.Core.Formats.Csv;
using GeoCape.Core.Sky;

namespace GeoCape.Core.Forecast;

/// <summary>Everything but the two tables that goes into an instance. Angles are in degrees.</summary>
internal sealed record BuildSettings
{
    public required string Name { get; init; }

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

    /// <summary>The code page of a table that is not Unicode.</summary>
    public Encoding? Encoding { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>The unit of a cover with none of its own; one of <see cref="CloudTable.Units"/>.</summary>
    public string? CoverUnit { get; init; }

    /// <summary>The unit of a scene's separation or duration with none of its own, such as slots or m.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>The fewest whole slots that last this long. The margin keeps 3 slots from being 3.0000001.</summary>
    public int SlotsCovering(double seconds) => (int)Math.Ceiling((seconds / SlotSeconds) - 1e-9);

    /// <summary>The most whole slots that fit in this time.</summary>
    public int SlotsWithin(double seconds) => (int)Math.Floor((seconds / SlotSeconds) + 1e-9);
}
