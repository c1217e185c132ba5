using GeoCape.Core.Checking;
using GeoCape.Core.Formats.Schedules;
using GeoCape.Core.Model;
using GeoCape.Core.Tests.Chains;

namespace GeoCape.Core.Tests.Formats.Schedules;

public sealed class ScheduleCsvTests
{
    [Fact]
    public void Each_row_has_its_own_quality_and_all_that_it_gains()
    {
        var scene = new Scene
        {
            Id = "bay",
            Windows = [new(0, 20)],
            Modes = [new("quick", 2, 0.5)],
            Quality = [new(4, 4, 0.4)],
            VisitValue = 10,
            Quota = new(2, 100),
        };
        var plan = ValuedDays.Plan(
            new() { Name = "day", Gain = new(3, 3, 1, 1), Scenes = [scene] },
            [new("bay", 0, "quick"), new("bay", 3, "quick"), new("bay", 10, "quick")]);
        using var text = new StringWriter();

        ScheduleCsv.Write(text, plan.Problem, plan.Schedule);

        Assert.Equal(
            [("quality", "gain"), ("0.5", "105"), ("0.2", "102.2"), ("0.5", "5")],
            text.ToString().Trim().Split('\n').Select(row => row.Split(',')).Select(cells => (cells[6], cells[12])));
    }

    [Fact]
    public void Listed_instruments_get_a_last_column()
    {
        var plan = CheckedPlan.Read(FixtureTests.Fixture("proof-2.json"), FixtureTests.Fixture("proof-2.result.json"));
        using var text = new StringWriter();

        ScheduleCsv.Write(text, plan.Problem, plan.Schedule);

        Assert.Equal(
            [("setupBefore", "instrument"), ("0", "west"), ("0", "east"), ("0", "east")],
            text.ToString().Trim().Split('\n').Select(row => row.Trim().Split(',')).Select(row => (row[8], row[13])));
    }
}
