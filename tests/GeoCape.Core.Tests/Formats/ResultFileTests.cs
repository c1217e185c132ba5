using System.Text;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;

namespace GeoCape.Core.Tests.Formats;

public sealed class ResultFileTests
{
    [Fact]
    public void Another_programs_result_needs_three_fields_and_may_add_its_own()
    {
        var result = Parse("""
            {"gain": 1, "bound": 2, "observations": [{"scene": "bay", "slot": 3, "note": [1]}],
             "solver": {"name": "other"}, "provenance": ["any", "shape"]}
            """);

        Assert.Equal([new("bay", 3)], result.Observations);
        Assert.Equal((0.5, StopReason.Stopped), (result.Gap, result.StopReason));
        Assert.Null(result.Prices);
        Assert.Null(result.Provenance);
    }

    [Theory]
    [InlineData("""{"gain": 1, "observations": []}""", "the result has no 'bound'")]
    [InlineData("""{"observations": [{"scene": "bay"}]}""", "an observation has no 'slot'")]
    [InlineData("""{"prices": [1, "2"]}""", "'prices' needs a finite number")]
    [InlineData("""{"format": "geocape-result/2"}""", "unknown format 'geocape-result/2'")]
    [InlineData("""{"format": "geocape-instance/1"}""", "this is an instance, not a result")]
    [InlineData("""{"gain": {"minSeparation": 1}, "scenes": []}""", "'gain' needs a finite number")]
    public void What_is_no_result_is_refused(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Parse(json)).Message);

    private static SolveResult Parse(string json) => ResultFile.Parse(Encoding.UTF8.GetBytes(json), "day.result.json");
}
