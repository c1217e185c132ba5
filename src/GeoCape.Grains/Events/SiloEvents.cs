using GeoCape.Grains.Contracts;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Grains.Events;

/// <summary>What happens on this silo, for metrics and logs. Handlers run inside grains and must be quick.</summary>
internal sealed class SiloEvents
{
    /// <summary>A core here ended a round: its strategy, how it ended (crashes too), and the time it took.</summary>
    public event Action<string, RoundEnd, TimeSpan>? RoundEnded;

    /// <summary>An instance whose grain is here stored its state: the summary before, if any, and after.</summary>
    public event Action<InstanceSummary?, InstanceSummary>? InstanceStored;

    /// <summary>A strategy moved the gain or the bound of an instance whose grain is here.</summary>
    public event Action<string>? Improved;

    /// <summary>A document of so many bytes was written.</summary>
    public event Action<int>? Wrote;

    public void OnRoundEnded(string strategy, RoundEnd end, TimeSpan took) => RoundEnded?.Invoke(strategy, end, took);

    public void OnInstanceStored(InstanceSummary? before, InstanceSummary after) =>
        InstanceStored?.Invoke(before, after);

    public void OnImproved(string strategy) => Improved?.Invoke(strategy);

    public void OnWrote(int bytes) => Wrote?.Invoke(bytes);
}
