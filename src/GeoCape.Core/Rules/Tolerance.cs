namespace GeoCape.Core.Rules;

/// <summary>What "optimal" means: how far a bound may lie above a gain that it proves.</summary>
internal static class Tolerance
{
    /// <summary>A gain or a bound in a double is within this share of the exact figure that it stands for.</summary>
    public const double Rounding = 1e-14;

    private const double ShareOfUnit = 1e-6;
    private const double ShareOfBound = 1e-12;

    /// <summary>10⁻⁶ for gains of about 1, less for smaller ones, and more only where doubles force it.</summary>
    /// <param name="bound">The larger of the two figures to compare.</param>
    /// <param name="unit">The instance's <see cref="Problem.Unit"/>, where that is known.</param>
    public static double At(double bound, double unit = 1) =>
        Math.Max(ShareOfUnit * Math.Min(Math.Abs(bound), Math.Min(1, unit)), ShareOfBound * Math.Abs(bound));

    /// <summary>Whether a figure is above another by no more than the tolerance.</summary>
    public static bool Closes(double bound, double gain, double unit = 1) =>
        bound <= gain || (double.IsFinite(bound) && bound - gain <= At(bound, unit));

    public static bool AreEqual(double one, double other) => Closes(Math.Max(one, other), Math.Min(one, other));

    /// <summary>Whether a figure is above another by more than the rounding of the two.</summary>
    public static bool Exceeds(double figure, double other) => figure - other > 2 * Rounding * Math.Abs(other);
}
