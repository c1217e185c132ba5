namespace GeoCape.Core.Rules;

/// <summary>
/// Counts in whole units of 2⁻⁹⁶ of an instance's largest value. Gains are rounded up on the way in and losses
/// down, and all that follows is exact, so a bound cannot come out too low. Within the <see cref="Limits"/> no sum
/// overflows.
/// </summary>
internal readonly struct FixedPoint(double largestValue)
{
    private const int Bits = 96;
    private const int MantissaBits = 53;

    private readonly int shift = largestValue > 0 ? Bits - 1 - Math.ILogB(largestValue) : 0;

    /// <summary>Below every score: there is no such chain.</summary>
    public static Int128 None => Int128.MinValue;

    /// <summary>Only absurd prices take a sum this far from 0. A few such amounts can be added.</summary>
    public static Int128 Absurd => Int128.One << 125;

    /// <summary>The highest price that counts.</summary>
    public Int128 Dearest => Signed(double.MaxValue);

    /// <summary>A price times a count, both 0 or more, cut off at <see cref="Absurd"/> or less.</summary>
    public static Int128 Product(Int128 price, long count, Int128 most) =>
        Int128.Log2(price) + long.Log2(count) >= 125 && count > 0 ? most : Int128.Min(price * count, most);

    /// <summary>An amount of 0 or more times a quality, rounded up.</summary>
    public static Int128 Times(Int128 units, double quality)
    {
        if (quality is 0 or >= 1)
        {
            return quality == 0 ? 0 : units;
        }

        // Three roundings lie between the product of two qualities as written and this double.
        var above = Math.BitIncrement(Math.BitIncrement(Math.BitIncrement(quality)));
        var halvings = Math.Clamp(-1 - Math.ILogB(above), 0, Bits);
        var factor = (long)Math.Ceiling(Math.ScaleB(above, MantissaBits + halvings));
        var low = units & ((1L << MantissaBits) - 1);
        return ShiftUp(((units >> MantissaBits) * factor) + ShiftUp(low * factor, MantissaBits), halvings);

        static Int128 ShiftUp(Int128 number, int bits) => -(-number >> bits);
    }

    /// <summary>At least the value as written in decimal, which lies below the next double.</summary>
    public Int128 Up(double value, int halvings = 0) =>
        value > 0 ? (Int128)Math.ScaleB(Math.BitIncrement(value), shift - halvings) + 1 : 0;

    /// <summary>At most the value as written in decimal, for a loss.</summary>
    public Int128 Down(double value) => value > 0 ? (Int128)Math.ScaleB(Math.BitDecrement(value), shift) : 0;

    /// <summary>
    /// The running totals of some prices. Any prices give a bound, so they may be rounded, and cut off at 256 times
    /// the largest value, which no observation would pay.
    /// </summary>
    public Int128[] Totals(ReadOnlySpan<double> prices, int slots)
    {
        var totals = new Int128[slots + 1];
        for (var slot = 0; slot < slots; slot++)
        {
            var price = slot < prices.Length ? Math.Min(prices[slot], 256 * largestValue) : 0;
            totals[slot + 1] = totals[slot] + (price > 0 ? (Int128)Math.ScaleB(price, shift) : 0);
        }

        return totals;
    }

    /// <summary>Any other price, cut off in the same way on both sides of 0.</summary>
    public Int128 Signed(double price) =>
        (Int128)Math.ScaleB(Math.Clamp(price, -256 * largestValue, 256 * largestValue), shift);

    /// <summary>A pair's gain, counted from its lower end, so that a gain of 0 stays 0.</summary>
    public Line LineOf(SceneRules scene)
    {
        var (gain, width) = (scene.Gain, scene.Gain.MaxSeparation - scene.Gain.MinSeparation);
        var atMin = Up(gain.ValueAtMin, scene.Faintness);
        var atMax = width > 0 ? Up(gain.ValueAtMax, scene.Faintness) : atMin;
        var rate = width > 0 ? (Int128.Abs(atMax - atMin) + width - 1) / width : 0;
        return atMin > atMax ? new Line(atMax, -rate, gain.MaxSeparation) : new Line(atMin, rate, gain.MinSeparation);
    }

    /// <summary>A double that is no less.</summary>
    public double ToBound(Int128 units) =>
        units != 0 ? Math.BitIncrement(Math.BitIncrement(Math.ScaleB((double)units, -shift))) : 0;

    /// <summary>The gain of a pair by its separation: the least at the anchor, and more on the way from it.</summary>
    public readonly record struct Line(Int128 Least, Int128 Slope, int Anchor)
    {
        public Int128 At(int separation) => Least + (Slope * (separation - Anchor));

        public Line Of(double quality) => new(
            Times(Least, quality), Slope < 0 ? -Times(-Slope, quality) : Times(Slope, quality), Anchor);
    }
}
