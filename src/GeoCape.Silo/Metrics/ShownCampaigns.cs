using GeoCape.Grains.Waiting;

namespace GeoCape.Silo.Metrics;

/// <summary>
/// The campaigns that have series: all open ones, and the last few to end, so that their final figures are seen.
/// Asking all that ever ran would keep each of them in memory. Thread-safe.
/// </summary>
internal sealed class ShownCampaigns(TimeProvider clock)
{
    public const int MostEnded = 50;

    public static readonly TimeSpan Linger = TimeSpan.FromMinutes(15);

    private readonly Lock gate = new();

    /// <summary>When each was last seen open, or else first seen: it may begin and end between two scrapes.</summary>
    private Dictionary<string, TimeSpan> lastNews = [];

    public string[] Choose(string[] open, string[] all)
    {
        var (now, isOpen) = (clock.Now(), open.ToHashSet());
        lock (gate)
        {
            var earlier = lastNews;
            lastNews = all.ToDictionary(
                name => name, name => isOpen.Contains(name) ? now : earlier.GetValueOrDefault(name, now));
            var ended = lastNews.Where(news => !isOpen.Contains(news.Key) && now - news.Value < Linger);
            return [.. open, .. ended.OrderByDescending(news => news.Value).Take(MostEnded).Select(news => news.Key)];
        }
    }
}
