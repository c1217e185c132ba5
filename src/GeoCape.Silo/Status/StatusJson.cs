using System.Text.Json;
using System.Text.Json.Serialization;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;

namespace GeoCape.Silo.Status;

/// <summary>A campaign with a page of its instances.</summary>
internal sealed record CampaignReport(CampaignStatus Campaign, IReadOnlyList<InstanceStatus> Instances)
{
    /// <summary>How many match, where a request could filter them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Total { get; init; }
}

/// <summary>Status as programs read it. The field names are a promise to users.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    WriteIndented = true,
    Converters =
    [
        typeof(LowerCase<CampaignState>), typeof(LowerCase<InstanceState>), typeof(LowerCase<InstanceLabel>),
        typeof(LowerCase<StopReason>),
    ])]
[JsonSerializable(typeof(CampaignStatus[]))]
[JsonSerializable(typeof(CampaignReport))]
[JsonSerializable(typeof(StatusRequest))]
[JsonSerializable(typeof(StatusAnswer))]
internal sealed partial class StatusJson : JsonSerializerContext
{
    private static StatusJson? oneLine;

    /// <summary>The same without line breaks, for a stream of updates.</summary>
    public static StatusJson OneLine => oneLine ??= new(new(Default.Options) { WriteIndented = false });
}

internal sealed class LowerCase<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase)
    where T : struct, Enum;
