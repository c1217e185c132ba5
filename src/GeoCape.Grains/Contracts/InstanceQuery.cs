namespace GeoCape.Grains.Contracts;

internal enum InstanceOrder
{
    Submitted,
    Name,
    Label,
    Gain,
    Bound,
    Gap,
    Seconds,
}

/// <summary>A page of those instances of a campaign that meet every condition.</summary>
/// <param name="Search">A part of the name, in either case.</param>
/// <param name="Labels">Empty for all.</param>
/// <param name="GapAbove">Null also admits those that have no gap yet.</param>
/// <param name="Order">Ties keep the order of submission, and instances with no figures come last.</param>
/// <param name="IsDescending">Turns the order round.</param>
/// <param name="Offset">So many matches are skipped.</param>
/// <param name="Count">The most to return.</param>
[GenerateSerializer, Immutable, Alias("geocape.InstanceQuery")]
internal sealed record InstanceQuery(
    string Search, InstanceLabel[] Labels, double? GapAbove, InstanceOrder Order, bool IsDescending, int Offset,
    int Count);

/// <summary>A campaign, how many of its instances match a query, and the page that was asked for.</summary>
[GenerateSerializer, Immutable, Alias("geocape.InstancePage")]
internal sealed record InstancePage(CampaignStatus Campaign, int Total, InstanceStatus[] Instances);
