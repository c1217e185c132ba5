using GeoCape.Core.Studies;

namespace GeoCape.Core.Tests.Studies;

public sealed class StudyTests
{
    [Theory]
    [InlineData(12, 13, 1, 3, "better")]
    [InlineData(10.5, 12, -0.5, 2, "open")]
    [InlineData(8, 9.5, -3, -0.5, "worse")]
    [InlineData(10, 11, -1, 1, "open")]
    public void A_difference_is_real_only_when_the_bounds_exclude_none(
        double gain, double bound, double least, double most, string verdict) => Assert.Equal(
        new Difference(gain - 10, least, most, verdict),
        new StudyRow("all", [new(10, 11, 0, 1), new(gain, bound, 0, 1)]).Difference(1));

    [Fact]
    public void Only_the_days_that_every_set_has_are_added_up()
    {
        var warnings = new List<string>();

        var study = new Study(
            [
                Set("a", ("2025-01-31", 1), ("2025-02-01", 2), ("2025-02-02", 50)),
                Set("=b", ("2025-01-31", 1), ("2025-02-01", 5)),
            ],
            warnings.Add);

        Assert.Equal([3.0, 6], study.Total.Shares.Select(share => share.Gain.Value));
        Assert.Equal(["equal", "better"], study.Months.Select(month => month.Difference(1).Verdict));
        Assert.EndsWith("2025-02-02", Assert.Single(warnings));
        using var csv = new StringWriter();
        StudyCsv.Write(csv, study);
        Assert.Contains("\nmonth,2025-02,'=b,1,1,5,5,2,3,3,3,better,,,,\n", csv.ToString());
        Assert.Contains("\nscene,<bay>,'=b,,,6,,4,3,,,,,,,\n", csv.ToString());
        Assert.DoesNotContain("<bay>", StudyPage.Render(study));
    }

    [Theory]
    [InlineData(12, 12, false, "b gains 20% more than a")]
    [InlineData(8, 9, false, "a gains 25% more than b")]
    [InlineData(9, 11, false, "No winner yet between a and b")]
    [InlineData(9, 11, true, "a gains 11.11% more than b")]
    [InlineData(10, 11, true, "a and b gain the same")]
    public void The_headline_names_a_winner_only_where_no_solving_time_could_change_it(
        double gain, double bound, bool isFlown, string headline)
    {
        var other = new DayResult(new(gain, bound, 2, 1) { IsFlown = isFlown }, null, [], true);

        var study = new Study([Set("a", ("2025-01-31", 10)), new("b", new() { ["2025-01-31"] = other })], _ => { });

        Assert.Equal(headline, study.Headline);
    }

    private static ResultSet Set(string name, params (string Day, double Gain)[] days) => new(name, days.ToDictionary(
        day => day.Day,
        day => new DayResult(
            new(day.Gain, day.Gain, 2, 1, 1), day.Day[..7], new() { ["<bay>"] = new(day.Gain, null, 2) }, true)));
}
