namespace GeoCape.Solvers.Tuning;

internal static class Draws
{
    /// <summary>A number whose logarithm is uniform, for a setting of which only the size is known.</summary>
    public static double Between(this Random random, double low, double high) =>
        low * Math.Pow(high / low, random.NextDouble());
}
