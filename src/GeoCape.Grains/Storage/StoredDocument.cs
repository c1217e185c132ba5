using System.Text.Json.Serialization;

namespace GeoCape.Grains.Storage;

/// <summary>
/// The root of a stored document. Users' stores must open in every later release: rename nothing in a Stored type,
/// give a new field a default, and raise the version, with a new fixture, where an earlier release would misread it.
/// </summary>
internal abstract record StoredDocument
{
    public const int CurrentVersion = 1;

    [JsonPropertyOrder(-1)]
    public int Version { get; } = CurrentVersion;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StoredRegistry))]
[JsonSerializable(typeof(StoredCampaign))]
[JsonSerializable(typeof(StoredHoldings))]
[JsonSerializable(typeof(StoredPage))]
[JsonSerializable(typeof(StoredDefinition))]
[JsonSerializable(typeof(StoredSearch))]
[JsonSerializable(typeof(StoredChunk))]
internal sealed partial class StoredJson : JsonSerializerContext;
