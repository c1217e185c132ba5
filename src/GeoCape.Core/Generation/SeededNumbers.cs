namespace GeoCape.Core.Generation;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, a seed gives the same numbers on every version of .NET.</summary>
internal sealed class SeededNumbers
{
    private ulong state;

    public SeededNumbers(params ReadOnlySpan<int> seeds)
    {
        foreach (var seed in seeds)
        {
            state = Next() ^ (uint)seed;
        }
    }

    public double Between(double low, double high) => low + ((high - low) * (Next() >> 11) / (1UL << 53));

    /// <summary>With mean 0 and standard deviation 1.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Between(0, 1))) * Math.Cos(Between(0, Math.Tau));

    private ulong Next()
    {
        var mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
}
