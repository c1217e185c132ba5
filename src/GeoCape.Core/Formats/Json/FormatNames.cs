namespace GeoCape.Core.Formats.Json;

/// <summary>What a JSON file states as its <c>format</c>. Each reader recognises the other's, to say so.</summary>
internal static class FormatNames
{
    public const string Instance = "geocape-instance/1";
    public const string Result = "geocape-result/1";
}
