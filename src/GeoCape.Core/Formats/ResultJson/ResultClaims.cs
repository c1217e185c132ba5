using GeoCape.Core.Formats.InstanceJson;
using GeoCape.Core.Model;
using GeoCape.Core.Results;

namespace GeoCape.Core.Formats.ResultJson;

/// <summary>
/// A result with the status, gap and times that its file states, which a <see cref="SolveResult"/> derives.
/// </summary>
internal sealed record ResultClaims(SolveResult Result, string? Status = null, double? Gap = null)
{
    public IReadOnlyList<(int Slot, DateTimeOffset Time)> Times { get; init; } = [];

    /// <summary>The observations that state their instrument.</summary>
    public IReadOnlyList<StatedObservation> Instruments { get; init; } = [];

    /// <summary>The options that its instance was built with, where it repeats them.</summary>
    public IReadOnlyDictionary<string, string>? BuiltWith { get; init; }

    /// <summary>The first stated time that the instance's clock contradicts, in words; else null.</summary>
    public string? ClockFault(Instance instance) => Times
        .Where(stated => stated.Slot is >= 0 and < Limits.Slots
            && (instance.TimeOf(stated.Slot) - stated.Time)?.Duration() >= TimeSpan.FromSeconds(1))
        .Select(stated => $"it has slot {stated.Slot} at {IsoTime.Format(stated.Time)}, "
            + $"but the instance has it at {IsoTime.Format(instance.TimeOf(stated.Slot)!.Value)}")
        .FirstOrDefault();
}
