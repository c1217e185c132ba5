namespace GeoCape.Core.Forecast;

/// <summary>Gathers where a forecast has no reading or an old one, so that each kind takes one warning.</summary>
internal sealed class CloudDoubts(CloudForecast forecast)
{
    private readonly OrderedDictionary<string, (DateTimeOffset Time, TimeSpan Age)> unread = [], lapsed = [], held = [];

    /// <summary>Takes what holds for a site at a time. Only the first doubt of a kind counts for each site.</summary>
    public void Note(string id, DateTimeOffset time, CloudReading reading)
    {
        var kind = reading switch
        {
            { Cover: null, StaleAge: null } => unread,
            { Cover: null } => lapsed,
            { StaleAge: not null } => held,
            _ => null,
        };
        kind?.TryAdd(id, (time, reading.StaleAge ?? default));
    }

    public void Report(Action<string> warn)
    {
        if (unread.Count > 0)
        {
            var (id, (time, _)) = unread.GetAt(0);
            var span = forecast.BySite.GetValueOrDefault(id)?.Span;
            warn($"{forecast.Source}: time without a reading is unobservable: {Names(unread.Keys)}, "
                + $"the first of them from {IsoTime.Format(time)}"
                + (span is var (first, last) && (time < first || time > last)
                    ? $"; its readings run from {IsoTime.Format(first)} to {IsoTime.Format(last)}"
                    : ""));
        }

        if (lapsed.Count > 0 && lapsed.Keys.All(id => forecast.BySite[id].Span is var (one, other) && one == other))
        {
            var (time, age) = lapsed.GetAt(0).Value;
            warn($"{forecast.Source}: time without a reading is unobservable: {Names(lapsed.Keys)}; there is one valid "
                + $"time, {IsoTime.Format(time - age)}, and no step to say how long it holds, so give --hold");
        }
        else if (lapsed.Count > 0)
        {
            warn($"{forecast.Source}: a gap after a reading is unobservable: {Names(lapsed.Keys)}, {First(lapsed)}; "
                + "--hold lets a stale reading hold for longer");
        }

        if (held.Count > 0)
        {
            warn($"{forecast.Source}: a stale reading is held across a gap: {Names(held.Keys)}, {First(held)}; "
                + "--hold sets how long one may hold");
        }
    }

    /// <summary>Ids for a message; enough of them to act on.</summary>
    public static string Names(IEnumerable<string> ids) => Wording.Some([.. ids.Select(TerminalText.Quote)], 10);

    private static string First(OrderedDictionary<string, (DateTimeOffset Time, TimeSpan Age)> doubts)
    {
        var (time, age) = doubts.GetAt(0).Value;
        var old = age.TotalDays >= 2 ? $"{(int)age.TotalDays} days" : Wording.Seconds(age.TotalSeconds);
        return $"the first of them from {IsoTime.Format(time)}, when its reading of {IsoTime.Format(time - age)} is "
            + $"{old} old";
    }
}
