using GeoCape.Core.Results;

namespace GeoCape.Grains.Contracts;

/// <summary>Moves instances into the store and results out of it, without waking an instance's grain.</summary>
[Alias("geocape.IArchive")]
internal interface IArchiveGrain : IGrainWithIntegerKey
{
    [Alias("Put")]
    Task Put([Immutable] Definition[] definitions);

    /// <summary>The instance file's text; null when it is not stored.</summary>
    [Alias("GetInstance")]
    Task<string?> GetInstance(string instanceKey);

    /// <summary>The stored result; null before any work on the instance, and after a fault.</summary>
    [Alias("GetResult")]
    Task<ArchivedResult?> GetResult(string instanceKey);

    /// <summary>The stored figures, reviewed if release 0.1.0 stored them; null where they cannot be read.</summary>
    [Alias("GetSummary")]
    Task<InstanceSummary?> GetSummary(string instanceKey);

    /// <summary>The stored improvements, without the cost of a whole result.</summary>
    [Alias("GetHistory")]
    Task<ArchivedHistory> GetHistory(string instanceKey);
}

[GenerateSerializer, Immutable, Alias("geocape.Definition")]
internal sealed record Definition(string InstanceKey, string Json);

[GenerateSerializer, Immutable, Alias("geocape.ArchivedHistory")]
internal sealed record ArchivedHistory(HistoryStep[] Improvements);

[GenerateSerializer, Immutable, Alias("geocape.HistoryStep")]
internal sealed record HistoryStep(double Seconds, string Strategy, double Gain, double Bound, double? CoreSeconds);

[GenerateSerializer, Immutable, Alias("geocape.ArchivedResult")]
internal sealed record ArchivedResult(SolveResult Result);
