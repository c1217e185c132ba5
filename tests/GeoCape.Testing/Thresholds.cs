namespace GeoCape.Testing;

/// <summary>The solver's parameters, as text, with which a tiny instance meets the code for large ones.</summary>
internal static class Thresholds
{
    private const string NoSweep = "SweepScenes:0+WidestGapToSplit:1e12";

    public const string Huge =
        NoSweep + "+TinyStarts:0+SmallStarts:0+LargeStarts:0+HugeStarts:0+KeptArcs:0+ReducedSlots:0";
    public const string Simplex = NoSweep + "+NewtonRows:0";
    public const string Volume = NoSweep + "+NewtonRows:0+SimplexRows:0";
    public const string Tours = NoSweep + "+TinyStarts:0";

    public static IReadOnlyList<string> Lowered { get; } = [Huge, Simplex, Volume, Tours];
}
