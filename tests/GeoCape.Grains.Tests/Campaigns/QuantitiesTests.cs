using GeoCape.Silo;

namespace GeoCape.Grains.Tests.Campaigns;

public sealed class QuantitiesTests
{
    [Theory]
    [InlineData("90", 90)]
    [InlineData("1e3", 1000)]
    [InlineData("500ms", 0.5)]
    [InlineData("1.5 h", 5400)]
    [InlineData("1h30m", 5400)]
    [InlineData(" 1 H 30 min ", 5400)]
    [InlineData("1d2h3m4s500ms", 93784.5)]
    public void A_duration_may_have_several_units(string text, double seconds) =>
        Assert.Equal(TimeSpan.FromSeconds(seconds), Quantities.ParseDuration(text));

    [Theory]
    [InlineData("")]
    [InlineData("h")]
    [InlineData("1h30")]
    [InlineData("1 30m")]
    [InlineData("30m1h")]
    [InlineData("1h1h")]
    [InlineData("1h-30m")]
    [InlineData("-1h90m")]
    [InlineData("1hm")]
    [InlineData("1,5h")]
    [InlineData("NaN")]
    [InlineData("3650d1s")]
    public void A_duration_that_is_unclear_or_out_of_range_is_refused(string text) =>
        Assert.Null(Quantities.ParseDuration(text));
}
