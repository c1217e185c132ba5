using GeoCape.Core.Forecast;

namespace GeoCape.Core.Operating;

/// <summary>What stays the same from day to day: the sites, how a day is built, and how a plan may change.</summary>
/// <param name="Sites">The places to image.</param>
/// <param name="Build">Its start is that of day 0.</param>
internal sealed record Mission(IReadOnlyList<Site> Sites, BuildSettings Build)
{
    /// <summary>As a share of a usual pair's gain. It cuts the changes fourfold at no loss of gain.</summary>
    public const double UsualChangeCost = 0.03;

    public static readonly TimeSpan UsualHorizon = TimeSpan.FromHours(3);

    /// <summary>What starts this soon is neither added nor cancelled.</summary>
    public TimeSpan Freeze { get; init; }

    public double ChangeCost { get; init; }

    /// <summary>While sightings come often, they cancel nothing further ahead than this.</summary>
    public TimeSpan Horizon { get; init; } = UsualHorizon;

    public TimeSpan Fade { get; init; } = Outlook.UsualFade;

    /// <summary>By site; not every site need have one.</summary>
    public IReadOnlyDictionary<string, Goal> Goals { get; init; } = new Dictionary<string, Goal>();

    public DateTimeOffset StartOf(int day) => Build.Start.ToUniversalTime().AddDays(day);

    public DateTimeOffset EndOf(int day) => StartOf(day).AddHours(Build.Hours);

    public string NameOf(int day) => $"{StartOf(day).UtcDateTime:yyyy-MM-dd}";

    /// <summary>The day to plan: the first that still has time beyond the freeze.</summary>
    public int DayAt(DateTimeOffset now) => Math.Max(0, (int)Math.Floor((now + Freeze - EndOf(0)).TotalDays) + 1);

    /// <summary>The first slot of a day that does not begin before a time.</summary>
    public int SlotFrom(int day, DateTimeOffset time) =>
        Build.SlotsCovering(Math.Clamp((time - StartOf(day)).TotalSeconds, 0, Build.Hours * 3600));

    /// <summary>The slot of a day in which a time lies.</summary>
    public int SlotAt(int day, DateTimeOffset time) =>
        Build.SlotsWithin(Math.Clamp((time - StartOf(day)).TotalSeconds + 1e-6, 0, Build.Hours * 3600));
}
