namespace GeoCape.Core.Tests;

public sealed class RoundingTests
{
    [Theory]
    [InlineData(2.0, 5, "40%")]
    [InlineData(1.9999999, 5, "40%")]
    [InlineData(2.0, 3, "67%")]
    [InlineData(0.0, 3, "0%")]
    [InlineData(1.0, 1000, "<1%")]
    [InlineData(999.0, 1000, ">99%")]
    [InlineData(0.1 + 0.7, 0.8, "100%")]
    public void A_share_is_the_nearest_percentage(double part, double whole, string shown) =>
        Assert.Equal(shown, Rounding.Share(part / whole));

    [Theory]
    [InlineData(0, "0.00", "0")]
    [InlineData(2.5e-9, "2.5E-09", "2.5E-09")]
    [InlineData(0.01234, "0.0123", "0.0123")]
    [InlineData(0.1, "0.10", "0.1")]
    [InlineData(99.96, "99.96", "100")]
    [InlineData(1234.5678, "1234.57", "1235")]
    [InlineData(1.234e10, "1.23E+10", "12340000000")]
    public void No_scale_turns_a_figure_into_zero(double value, string inColumn, string brief) =>
        Assert.Equal((inColumn, brief), (Rounding.InColumn(value, 2), Rounding.Brief(value)));
}
