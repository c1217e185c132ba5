namespace GeoCape.Core.Model;

/// <summary>Why some slots lie outside a scene's windows. It binds nothing, and is no part of the hash.</summary>
/// <remarks>The reason is text, so that one which a later version adds can still be read and shown.</remarks>
internal readonly record struct ClosedStretch(int First, int Last, string Reason)
{
    public const string Night = "night";
    public const string ViewAngle = "view-angle";
    public const string Hours = "hours";
    public const string Cloud = "cloud";
    public const string Glint = "glint";
    public const string NoForecast = "no-forecast";
}
