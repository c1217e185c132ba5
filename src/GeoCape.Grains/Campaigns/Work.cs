using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;

namespace GeoCape.Grains.Campaigns;

/// <summary>What a campaign knows of one instance content, which several of its items may share.</summary>
internal sealed class Work(string hash, int order)
{
    public string Hash => hash;

    /// <summary>Its place in the submission.</summary>
    public int Order => order;

    /// <summary>The positions of its items in the campaign's list.</summary>
    public List<int> Positions { get; } = [];

    /// <summary>The newest report, which the campaign may not have stored yet.</summary>
    public InstanceSummary? Latest { get; set; }

    public TimeSpan Spent { get; set; }

    public int Cores { get; set; }

    /// <summary>Until when no core is sent: it turned one away, or its verdict is on its way.</summary>
    public TimeSpan? ParkedUntil { get; set; }

    /// <summary>Counts the times that it asked for cores again.</summary>
    public long Opening { get; set; }

    /// <summary>
    /// A proof is final, unless it rests on a solver and a certified one is wanted. Any other end holds only for the
    /// options of its epoch.
    /// </summary>
    public static bool IsDone(InstanceSummary? summary, StoredCampaign campaign) =>
        (summary is { Verdict: StopReason.Optimal } && (summary.IsCertified == true || !campaign.Options.Certify))
        || (summary is { Verdict: not null } or { Fault: not null } && summary.Epoch == campaign.Epoch);
}
