namespace GeoCape.Core.Results;

/// <summary>What was solved, by which version, with which options, and what each strategy contributed.</summary>
public sealed record Provenance
{
    /// <summary>The hash of the instance's content, whatever the layout of its file.</summary>
    public required string InstanceHash { get; init; }

    public required string Version { get; init; }

    public required SolveOptions Options { get; init; }

    public IReadOnlyList<Improvement> Improvements { get; init; } = [];

    /// <summary>What strategies said when they declined the instance or failed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
