using System.Xml.Linq;
using GeoCape.Client.Bench;
using GeoCape.Core.Results;

namespace GeoCape.EndToEnd.Tests.Bench;

public sealed class StandingTests
{
    [Fact]
    public void A_gap_is_reached_at_the_first_improvement_within_it()
    {
        var trial = TrialOf("default", "a", (1, 50, 100), (2, 99.5, 100), (3, 99.95, 100), (4, 100 - 1e-7, 100));
        Assert.Equal([2, 3, 4], Trial.Targets.Select(trial.SecondsTo));
        Assert.Equal([1, 0.5, 0], new[] { 0.5, 1.5, 9 }.Select(trial.GapAt));
    }

    [Fact]
    public void Unproved_instances_count_as_the_slowest()
    {
        Trial[] trials = [Proved("x", "a", 1), Proved("x", "b", 5), TrialOf("x", "c", (0.1, 1, 100))];
        Assert.Equal(5, Standing.Of(trials)[0].MedianSecondsTo(0));
        Assert.Null(Standing.Of(trials[1..])[0].MedianSecondsTo(0));
    }

    [Fact]
    public void Figures_are_set_against_the_peer_and_the_best_gain()
    {
        var standings = Standing.Of(
        [
            Proved("default", "a", 1), Proved("default", "b", 3),
            Proved("peer", "a", 10) with { PeakBytes = 400 }, Proved("peer", "b", 30),
            Proved("weak", "a", 1), TrialOf("weak", "b", (1, 80, 160)),
        ]);
        var (fast, peer, weak) = (standings[0], Standing.PeerAmong(standings), standings[2]);
        Assert.Equal((10, 0.25), (fast.SpeedupOver(peer, 0), fast.MemoryRatioTo(peer)));
        Assert.Equal((1, 0.25, 0.5, 0.1), (weak.Proved, weak.MeanGap, weak.WorstGap, weak.MeanShortfall));
        Assert.Null(weak.SpeedupOver(peer, 0));
        Assert.Null(fast.SpeedupOver(null, 0));
    }

    [Fact]
    public void A_bound_below_another_portfolios_gain_is_found()
    {
        Trial[] trials =
            [Proved("right", "a", 1), TrialOf("wrong", "a", (1, 99, 99)), TrialOf("wrong", "b", (1, 9, 9))];
        Assert.Equal(["a: the bound 99 of wrong is below the gain 100 of right"], BenchRun.Contradictions(trials));
    }

    [Fact]
    public void An_instance_named_like_a_formula_stays_text()
    {
        using var text = new StringWriter();
        BenchCsv.WriteRuns(text, [Proved("default", "=1+1", 2)]);
        Assert.Equal("default,0,\"'=1+1\",optimal,100,100,0,2,2,2,2,100", text.ToString().Split('\n')[1]);
    }

    [Fact]
    public void The_plot_falls_to_zero_at_a_proof_and_copes_with_one_that_took_no_time()
    {
        var plot =
            XElement.Parse(ConvergencePlot.Draw(Standing.Of([Proved("slow", "a", 2), Proved("instant", "a", 0)])));
        var heights = plot.Elements().Where(element => (string)element.Attribute("class") is "line c0" or "line c1")
            .Take(2)
            .Select(line => ((string)line.Attribute("d")).Split(' ').Select(point => point.Split(',')[1]).Distinct());
        Assert.Equal([["44", "300"], ["300"]], heights.Select(line => line.ToArray()).ToArray());
    }

    private static Trial Proved(string portfolio, string instance, double seconds) =>
        TrialOf(portfolio, instance, (seconds, 100, 100));

    private static Trial TrialOf(
        string portfolio, string instance, params (double Time, double Gain, double Bound)[] steps)
    {
        var result = new SolveResult
        {
            StopReason = steps[^1].Gain == steps[^1].Bound ? StopReason.Optimal : StopReason.Time,
            Gain = steps[^1].Gain,
            Bound = steps[^1].Bound,
            Seconds = steps[^1].Time,
            Observations = [],
            Provenance = new Provenance
            {
                InstanceHash = "",
                Version = "",
                Options = new SolveOptions(),
                Improvements = [.. steps.Select(step => new Improvement(step.Time, portfolio, step.Gain, step.Bound))],
            },
        };
        return new Trial(
            new Contender(portfolio, []) { TimeLimit = TimeSpan.FromMinutes(1) }, 0, instance, result, 100);
    }
}
