using GeoCape.Core.Formats.Json;

namespace GeoCape.Core.Formats.ResultJson;

/// <summary>Nearly all of a proof is rows of prices, so they have no spaces and no zeros at the end.</summary>
internal static class PriceRows
{
    public static string Write(double[] row)
    {
        var length = Array.FindLastIndex(row, price => price != 0) + 1;
        return $"[{string.Join(',', row.Take(length).Select(price => JsonText.Of(price)))}]";
    }

    public static double[] Read(ref JsonCursor json) =>
        [.. json.List((ref item) => item.Number(), 2 * Limits.Slots, "prices")];

    public static double[][] ReadAll(ref JsonCursor json) => [.. json.List(Read, Limits.Scenes * Limits.Modes, "rows")];
}
