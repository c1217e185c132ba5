using System.Globalization;
using System.Xml.Linq;
using GeoCape.Client.Bench;
using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Bench;

public sealed class BenchCommandTests : IDisposable
{
    private static readonly string Tiny = Repository.Benchmark("tiny", "tiny-random-1");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Portfolios_run_side_by_side_with_their_own_limits_and_seeds()
    {
        var run = await workspace.RunAsync(
            "bench", Tiny, Repository.Benchmark("tiny", "tiny-random-2"), "--out", "out",
            "--portfolios", "mine=prices+negotiate+milp,peer", "--time-limit", "1m,peer=2m", "--seeds", "2,peer=1");
        Assert.Matches(@"mine +60 s +2/2 [\s\S]*against the peer[\s\S]*mine +[\d.]+x", run.Expect(0).Output);

        var runs = Rows("runs.csv");
        Assert.Equal(
            ["mine 0", "mine 0", "peer 0", "peer 0", "mine 1", "mine 1"],
            runs.Select(row => $"{row["portfolio"]} {row["seed"]}"));
        Assert.All(runs, row => Assert.Equal(Repository.ReferenceGain(row["instance"]), Number(row["gain"]), 1e-6));

        var (mine, peer) = (Rows("summary.csv")[0], Rows("summary.csv")[1]);
        Assert.Equal(Number(peer["secondsToProof"]) / Number(mine["secondsToProof"]), Number(mine["speedupToProof"]));
        Assert.Equal(OperatingSystem.IsLinux(), peer["peakBytes"] != "");

        var options = ResultFile.Read(workspace.PathOf("out", "peer", "seed-0", "tiny-random-1.result.json"))
            .Provenance.Options;
        Assert.Equal(
            ("arc-flow", 120, 1), (options.Strategies.Single(), options.TimeLimit.TotalSeconds, options.Threads));
        Assert.Contains(
            XElement.Load(workspace.PathOf("out", "convergence.svg")).Elements(), text => text.Value == "mine");
    }

    [Fact]
    public async Task A_parameter_reaches_the_solver_and_a_work_limit_repeats_exactly()
    {
        var day = Repository.Benchmark("extended", "setups-08");

        var run = await workspace.RunAsync(
            "bench", day, "--out", "out", "--seeds", "1", "--work-limit", "0.3",
            "--portfolios", "default,same=Trials:12,no-negotiate");

        Assert.DoesNotContain("warning", run.Expect(0).Error);
        var rows = Rows("summary.csv");
        Assert.Equal((rows[0]["meanGap"], rows[0]["totalWork"]), (rows[1]["meanGap"], rows[1]["totalWork"]));
        var without = ResultFile.Read(workspace.PathOf("out", "no-negotiate", "seed-0", "setups-08.result.json"));
        Assert.Contains("parameters: LeftOut:negotiate", without.Provenance.Notes);
        Assert.DoesNotContain(without.Provenance.Improvements, step => step.Strategy == "negotiate");
    }

    [Fact]
    public void The_ablation_leaves_out_each_default_strategy_and_each_mechanism()
    {
        var names = Contender.Ablation.Select(contender => contender.Name).ToList();

        Assert.Empty(new[] { "default", "no-prices", "no-tours", "no-newton", "no-Smoothing" }.Except(names));
        Assert.DoesNotContain("no-arc-flow", names);
    }

    [Theory]
    [InlineData(0, 0, 0, "")]
    [InlineData(1, 1, 1, "is below the reference gain")]
    [InlineData(-1, -1, 1, "is above the reference bound")]
    public async Task Results_are_held_against_reference_values(double best, double bound, int exit, string message)
    {
        var optimum = Repository.ReferenceGain("tiny-random-1");
        await File.WriteAllTextAsync(
            workspace.PathOf("known.csv"), $"Name;Best;Bound\ntiny-random-1;{optimum + best};{optimum + bound}\n");

        var run = await workspace.RunAsync(
            "bench", Tiny, "--portfolios", "default", "--seeds", "1", "--reference", "known.csv");

        Assert.Contains(message, run.Expect(exit).Error);
    }

    [Fact]
    public async Task An_interruption_keeps_the_portfolios_that_are_through()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "it needs signals");
        var bench = workspace.Start(
            "bench", Repository.Benchmark("large", "mixed-80-03"), "--out", "out", "--isolate",
            "--portfolios", "prices,lns", "--time-limit", "prices=100ms,lns=1h");
        await bench.WaitForAsync("lns, seed 0");
        bench.Signal("TERM");
        Assert.Contains("prices", (await bench.WaitAsync()).Expect(130).Output);
        Assert.Equal("prices", Rows("summary.csv").Single()["portfolio"]);
    }

    [Theory]
    [InlineData("--portfolios", "fastest", "unknown portfolio 'fastest'")]
    [InlineData("--portfolios", "mine=prices+luck", "unknown strategy 'luck'")]
    [InlineData("--portfolios", "../up=prices", "a portfolio's name has")]
    [InlineData("--portfolios", "peer=prices", "'peer' is built in")]
    [InlineData("--portfolios", "peer,peer", "'peer' twice")]
    [InlineData("--time-limit", "pear=1s", "'pear', which is not among the portfolios")]
    [InlineData("--portfolios", "mine=Luck:1", "unknown parameter 'Luck'")]
    [InlineData("--work-limit", "0", "--work-limit needs a number above 0")]
    [InlineData("--reference", "missing.csv", "missing.csv")]
    [InlineData("--seeds", "0", "--seeds needs a whole number from 1")]
    [InlineData("--seed", "1", "unknown option '--seed'")]
    [InlineData("--isolate", "missing.json", "missing.json")]
    public async Task Bad_usage_is_refused_before_anything_runs(string option, string value, string cause)
    {
        Assert.Contains(cause, (await workspace.RunAsync("bench", Tiny, option, value)).Expect(2).Error);
        Assert.Empty(Directory.EnumerateFileSystemEntries(workspace.Folder));
    }

    [Fact]
    public async Task Memory_counts_a_process_together_with_its_children()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "memory is measured on Linux only");

        // The child stops itself instead of sleeping, as a new program would reset its high-water mark.
        var parent = workspace.StartProgram("sh", "-c", "sh -c 'echo $$ ready; kill -STOP $$' & wait");
        await parent.WaitForAsync("ready");
        var (child, both) = (new TreeMemory(int.Parse(parent.Output.Split(' ')[0], null)), new TreeMemory(parent.Id));
        child.Sample();
        both.Sample();
        Assert.InRange(child.PeakBytes.Value, 1, both.PeakBytes.Value - 1);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private List<Dictionary<string, string>> Rows(string file)
    {
        var lines = File.ReadAllLines(workspace.PathOf("out", file)).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
