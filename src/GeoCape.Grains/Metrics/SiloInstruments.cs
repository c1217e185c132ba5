using System.Diagnostics.Metrics;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Events;
using GeoCape.Grains.Workers;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Strategies;

namespace GeoCape.Grains.Metrics;

/// <summary>What one silo has done since it started. No label holds a user's name, so the series stay few.</summary>
internal sealed class SiloInstruments
{
    public const string MeterName = "GeoCape";

    private static readonly InstrumentAdvice<double> Times = new()
    {
        HistogramBucketBoundaries =
            [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 900, 3600, 21600, 86400],
    };

    private readonly Counter<long> improvements;
    private readonly Counter<double> solverTime;
    private readonly Counter<long> rounds;
    private readonly Counter<long> crashes;
    private readonly Counter<long> writes;
    private readonly Counter<long> written;
    private readonly Histogram<double> firstSchedule;
    private readonly Histogram<double> proof;

    /// <remarks>Make it after the meter's listener, which must hear the zeros.</remarks>
    public SiloInstruments(Meter meter, SiloEvents events, CorePool pool, SiloHealth health)
    {
        improvements = meter.CreateCounter<long>("geocape.improvements", null, "Raised gains and lowered bounds.");
        solverTime = meter.CreateCounter<double>("geocape.solver", "s", "Core time of the rounds that have ended.");
        rounds = meter.CreateCounter<long>("geocape.solver.rounds", null, "Rounds that have ended.");
        crashes = meter.CreateCounter<long>("geocape.solver.crashes", null, "Rounds lost to a crash of their solver.");
        writes = meter.CreateCounter<long>("geocape.storage.writes", null, "Documents written to the store.");
        written = meter.CreateCounter<long>("geocape.storage.written", "By", "Size of the documents written.");
        firstSchedule = meter.CreateHistogram(
            "geocape.first_schedule", "s", "Solving time until an instance had a schedule with a gain.", null, Times);
        proof = meter.CreateHistogram(
            "geocape.proof", "s", "Solving time until an instance was proved optimal.", null, Times);
        meter.CreateObservableGauge("geocape.cores", () => pool.Cores.Count, null, "Solver threads of this silo.");
        meter.CreateObservableGauge("geocape.busy_cores", () => pool.Busy, null, "Solver threads in a round now.");
        meter.CreateObservableGauge(
            "geocape.store_up",
            () => health.Contact.IsOn || health.Writes.IsOn ? 0 : 1,
            null,
            "1 while this silo reaches its store, and can write to it.");

        StartFromZero();
        events.Improved += strategy => improvements.Add(1, By(strategy));
        events.RoundEnded += OnRoundEnded;
        events.InstanceStored += OnInstanceStored;
        events.Wrote += OnWrote;
    }

    private static KeyValuePair<string, object?> By(string strategy) => new("strategy", strategy);

    /// <summary>Prometheus sees no increase in a series that is born at one, and would miss a first crash.</summary>
    private void StartFromZero()
    {
        foreach (var strategy in StrategyCatalog.All.Select(spec => By(spec.Name)))
        {
            solverTime.Add(0, strategy);
            Array.ForEach([improvements, rounds, crashes], counter => counter.Add(0, strategy));
        }

        writes.Add(0);
        written.Add(0);
    }

    private void OnRoundEnded(string strategy, RoundEnd end, TimeSpan took)
    {
        rounds.Add(1, By(strategy));
        solverTime.Add(took.TotalSeconds, By(strategy));
        crashes.Add(end == RoundEnd.Crashed ? 1 : 0, By(strategy));
    }

    /// <summary>Each step is stored once, by whichever silo holds the instance then, and so counted once.</summary>
    private void OnInstanceStored(InstanceSummary? before, InstanceSummary after)
    {
        if (before?.FirstScheduleSeconds is null && after.FirstScheduleSeconds is { } seconds)
        {
            firstSchedule.Record(seconds);
        }

        if (before?.Verdict != StopReason.Optimal && after.Verdict == StopReason.Optimal)
        {
            proof.Record(after.Seconds);
        }
    }

    private void OnWrote(int bytes)
    {
        writes.Add(1);
        written.Add(bytes);
    }
}
