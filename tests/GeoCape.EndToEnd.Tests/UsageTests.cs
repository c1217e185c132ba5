using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Silo;

namespace GeoCape.EndToEnd.Tests;

public sealed class UsageTests
{
    [Fact]
    public async Task An_unknown_command_is_a_one_line_usage_error()
    {
        using var workspace = new Workspace();
        var run = (await workspace.RunAsync("slove")).Expect(2);
        Assert.Equal("error: unknown argument 'slove'; see 'geocape --help'", run.Error.Trim());
    }

    [Theory]
    [InlineData("90", 90.0)]
    [InlineData("90s", 90.0)]
    [InlineData("250ms", 0.25)]
    [InlineData("5m", 300.0)]
    [InlineData("1.5h", 5400.0)]
    [InlineData("-1s", null)]
    [InlineData("NaN", null)]
    [InlineData("1e99h", null)]
    [InlineData("soon", null)]
    public void Durations_are_read_with_their_unit(string text, double? seconds) =>
        Assert.Equal(seconds, Quantities.ParseDuration(text)?.TotalSeconds);

    [Theory]
    [InlineData("0.01", 0.01)]
    [InlineData("1%", 0.01)]
    [InlineData("5", null)]
    [InlineData("-1%", null)]
    public void Gaps_are_fractions_or_percentages(string text, double? gap) =>
        Assert.Equal(gap, Quantities.ParseGap(text));
}
