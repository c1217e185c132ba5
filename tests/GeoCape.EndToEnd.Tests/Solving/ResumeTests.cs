using System.Globalization;
using System.Text.RegularExpressions;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using static GeoCape.EndToEnd.Tests.Support.SolvedFiles;

namespace GeoCape.EndToEnd.Tests.Solving;

/// <summary>What a second <c>solve</c> makes of the state that the first left.</summary>
public sealed class ResumeTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task After_a_kill_the_proof_is_kept_and_the_open_search_goes_on_for_as_long_as_it_is_given()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        string[] solve = ["solve", Easy, Endless, "--threads", "1", "--first-pass", "0", "--time-limit"];
        var killed = workspace.Start([.. solve, "1h"]);
        var shown = Match.Empty;
        await Eventually.TrueAsync("one is proved and the other has prices", () =>
            File.Exists(workspace.PathOf("results", "coedi-survey-01.result.json"))
            && (shown = Regex.Match(killed.Error, @"280-06: \S+ gain (\S+) .*bound (\S+) \(prices\)")).Success);
        killed.Signal("KILL");
        await killed.WaitAsync();
        var proof = workspace.Read("results", "coedi-survey-01.result.json");

        (await workspace.RunAsync([.. solve, "1ms"])).Expect(0);
        var kept = workspace.Checked(Endless);
        (await workspace.RunAsync([.. solve, $"{kept.Seconds + 0.5}"])).Expect(0);
        var further = workspace.Checked(Endless);

        Assert.Equal(proof, workspace.Read("results", "coedi-survey-01.result.json"));
        Assert.True(kept.Gain >= Figure(1) - 1e-4 && kept.Bound <= Figure(2) + 1e-4 && kept.Prices is not null);
        Assert.True(further.Gain >= kept.Gain && further.Bound <= kept.Bound);
        Assert.Equal(StopReason.Time, further.StopReason);
        Assert.True(further.Seconds >= kept.Seconds + 0.49);
        Assert.Equal(kept.Provenance.Improvements[0], further.Provenance.Improvements[0]);

        double Figure(int group) => double.Parse(shown.Groups[group].Value, CultureInfo.InvariantCulture);
    }

    [Fact]
    public async Task Work_follows_the_content_until_a_fresh_start()
    {
        var instance = InstanceFile.Read(Easy);
        (await workspace.RunAsync("solve", Easy)).Expect(0);
        var first = workspace.Proved(Easy);

        InstanceFile.Write(workspace.PathOf("in", "renamed.json"), instance with { Name = "other" });
        InstanceFile.Write(workspace.PathOf("in", "coedi-survey-01.json"), instance with { Earliest = 1000 });
        var second = (await workspace.RunAsync("solve", "in")).Expect(0);

        Assert.Contains("note: 1 result from an earlier run", second.Error, StringComparison.Ordinal);
        Assert.Equal(first.Seconds, ResultFile.Read(workspace.PathOf("results", "renamed.result.json")).Seconds);
        Assert.Equal(0, ResultFile.Read(workspace.PathOf("results", "coedi-survey-01.result.json")).Gain);

        (await workspace.RunAsync("solve", Easy, "--fresh")).Expect(0);
        Assert.NotEqual(first.Seconds, workspace.Proved(Easy).Seconds);
    }

    [Fact]
    public async Task A_warm_start_is_checked_and_its_bound_is_not_believed()
    {
        (await workspace.RunAsync("solve", Easy, "--out", "first")).Expect(0);
        var (instance, best) = (InstanceFile.Read(Easy), workspace.Proved(Easy, "first"));
        var clashing = best.Observations[1] with { Slot = best.Observations[0].Slot };
        ResultFile.Write(
            workspace.PathOf("bad.json"), instance, best with { Observations = [best.Observations[0], clashing] });
        ResultFile.Write(
            workspace.PathOf("boast.json"), instance, best with { Observations = [], Gain = 0, Bound = 0 });

        var refused = (await workspace.RunAsync("solve", Easy, "--from", "bad.json")).Expect(2);
        (await workspace.RunAsync("solve", Easy, "--from", "boast.json", "--out", "boast")).Expect(0);
        (await workspace.RunAsync("solve", Easy, "--from", "first", "--time-limit", "1ms")).Expect(0);

        Assert.StartsWith("error: bad.json: cannot start coedi-survey-01 from it", refused.Error);
        workspace.Proved(Easy, "boast");
        var start = workspace.Checked(Easy).Provenance.Improvements[0];
        Assert.Equal(("warm start", best.Gain), (start.Strategy, start.Gain));
    }

    [Fact]
    public async Task A_disk_that_takes_no_more_gets_a_clear_message_and_loses_nothing()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "limits the size of files");
        (await workspace.RunAsync("solve", Easy)).Expect(0);
        var proof = workspace.Read("results", "coedi-survey-01.result.json");

        // The runtime's double mapping of code is itself a large file.
        workspace.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        var full = await workspace.StartProgram(
            "sh", "-c", "trap '' XFSZ; ulimit -f 200; exec \"$@\"", "sh",
            Workspace.Executable, "solve", Repository.Benchmark("classic")).WaitAsync();

        Assert.Matches(
            @"error: cannot write \S+state.db: .*disk.* full.*what is stored is intact", full.Expect(1).Error);
        Assert.Contains("1 result from an earlier run", (await workspace.RunAsync("solve", Easy)).Expect(0).Error);
        Assert.Equal(proof, workspace.Read("results", "coedi-survey-01.result.json"));
    }

    [Fact]
    public async Task A_damaged_store_is_named_and_left_alone()
    {
        var text = string.Concat(Enumerable.Repeat("not a database\n", 100));
        workspace.Write("results/.geocape/state.db", text);

        var run = (await workspace.RunAsync("solve", Easy)).Expect(1);

        Assert.Matches(@"^error: cannot open \S+state.db: it is damaged", run.Error);
        Assert.Equal(text, workspace.Read("results", ".geocape", "state.db"));
    }

    public void Dispose() => workspace.Dispose();
}
