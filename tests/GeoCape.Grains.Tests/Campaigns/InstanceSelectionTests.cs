using GeoCape.Core.Results;
using GeoCape.Grains.Campaigns;
using GeoCape.Grains.Contracts;

namespace GeoCape.Grains.Tests.Campaigns;

public sealed class InstanceSelectionTests
{
    private static readonly InstanceQuery Everything = new("", [], null, InstanceOrder.Submitted, false, 0, 100);

    private static readonly InstanceStatus[] All =
    [
        Of("day-10", InstanceState.Running, null, 0.02),
        Of("Day-2", InstanceState.Waiting, null, null) with { IsPaused = true },
        Of("day-03", InstanceState.Finished, StopReason.Optimal, 1e-9) with { IsCertified = true },
        Of("bay", InstanceState.Finished, StopReason.Time, 0.3) with { IsCertified = true },
        Of("day", InstanceState.Finished, StopReason.Optimal, 0),
        Of("reef", InstanceState.Failed, null, null),
    ];

    [Theory]
    [InlineData("Submitted", true, "reef day bay day-03 Day-2 day-10")]
    [InlineData("Name", false, "bay day Day-2 day-03 day-10 reef")]
    [InlineData("Label", false, "day-10 Day-2 reef bay day day-03")]
    [InlineData("Gap", false, "day-03 day day-10 bay Day-2 reef")]
    [InlineData("Gap", true, "bay day-10 day-03 day Day-2 reef")]
    public void Numbers_in_names_count_and_missing_figures_come_last(string order, bool isDescending, string names) =>
        Assert.Equal(
            names, Names(Everything with { Order = Enum.Parse<InstanceOrder>(order), IsDescending = isDescending }));

    [Fact]
    public void Every_condition_must_hold()
    {
        Assert.Equal("day-10 bay", Names(Everything with { GapAbove = 0 }));
        Assert.Equal("day-10", Names(Everything with { GapAbove = 0, Search = "DAY" }));
        Assert.Equal(
            "Day-2 day-03", Names(Everything with { Labels = [InstanceLabel.Certified, InstanceLabel.Paused] }));
    }

    [Fact]
    public void The_total_counts_the_matches_of_all_pages()
    {
        var (total, page) = InstanceSelection.Of(All, Everything with { Search = "day", Offset = 3, Count = 2 });

        Assert.Equal((4, "day"), (total, Assert.Single(page).Name));
    }

    [Fact]
    public void A_closed_gap_is_a_solvers_proof_even_where_the_time_for_certifying_it_ran_out() =>
        Assert.Equal(InstanceLabel.ProvedBySolver, Of("day", InstanceState.Finished, StopReason.Time, 0).Label);

    private static string Names(InstanceQuery query) =>
        string.Join(' ', InstanceSelection.Of(All, query).Page.Select(instance => instance.Name));

    private static InstanceStatus Of(string name, InstanceState state, StopReason? reason, double? gap) =>
        new(name, name, name, state, reason, 1 - gap, gap is null ? null : 1, gap, 1, null, null, 0, 0, false, null);
}
