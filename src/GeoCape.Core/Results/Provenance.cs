using System.Text.Json.Serialization;

namespace GeoCape.Core.Results;

/// <summary>What was solved, by which version, with which options, and what each strategy contributed.</summary>
public sealed record Provenance
{
    /// <summary>The hash of the instance's content, whatever the layout of its file.</summary>
    public required string InstanceHash { get; init; }

    public required string Version { get; init; }

    public required SolveOptions Options { get; init; }

    /// <summary>The solving time of all cores together, where that was recorded.</summary>
    public double? CoreSeconds { get; init; }

    /// <summary>Under a work limit: how much of it was used.</summary>
    public double? Work { get; init; }

    public IReadOnlyList<Improvement> Improvements { get; init; } = [];

    /// <summary>What strategies said when they declined the instance or failed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What reading and validating the instance took, outside the time limit.</summary>
    [JsonInclude]
    internal double? ReadSeconds { get; init; }

    /// <summary>What gathering the result from its store took, outside the time limit.</summary>
    [JsonInclude]
    internal double? WriteSeconds { get; init; }

    [JsonInclude]
    internal ParentPlan? Parent { get; init; }
}
