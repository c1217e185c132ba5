using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Silo.Hosting;

namespace GeoCape.Client.Batches;

/// <summary>What to solve, how and where.</summary>
/// <param name="Paths">Instance files, and folders of them.</param>
/// <param name="Folder">Takes the results.</param>
/// <param name="Settings">Its threads are null for all cores.</param>
internal sealed record SolveRequest(string[] Paths, string Folder, CampaignSettings Settings)
{
    public SolveOptions Options => Settings.Options;

    /// <summary>A result to start from, or a folder of them.</summary>
    public string? From { get; init; }

    /// <summary>Forget earlier work on these instances, and replace their results.</summary>
    public bool IsFresh { get; init; }

    /// <summary>The folder that a rerun resumes from; null for the usual one beside the results.</summary>
    public string? State { get; init; }

    public int? MetricsPort { get; init; }

    /// <summary>The silos to solve on; null for this process.</summary>
    public ClusterAddress? Cluster { get; init; }
}
