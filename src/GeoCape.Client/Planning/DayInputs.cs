using GeoCape.Core.Forecast;
using GeoCape.Core.Model;

namespace GeoCape.Client.Planning;

/// <summary>All that a day's instance is made of.</summary>
/// <param name="Settings">The day, the spacecraft and what is asked of them.</param>
/// <param name="Sites">What to image.</param>
/// <param name="Forecast">Their cloud.</param>
/// <param name="Files">Where these were read from, which no output may replace.</param>
internal sealed record DayInputs(
    BuildSettings Settings, IReadOnlyList<Site> Sites, CloudForecast Forecast, IReadOnlyList<string> Files)
{
    /// <exception cref="Core.BadInputException">A site or a setting is at fault.</exception>
    public Instance Build(string name, Action<string> warn)
    {
        var builder = new InstanceBuilder(Settings, Sites, Forecast);
        var instance = builder.Build(name);
        builder.Report(warn);
        return instance;
    }
}
