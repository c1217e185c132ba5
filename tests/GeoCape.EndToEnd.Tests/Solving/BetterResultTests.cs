using System.Text.Json.Nodes;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using static GeoCape.EndToEnd.Tests.Support.SolvedFiles;

namespace GeoCape.EndToEnd.Tests.Solving;

/// <summary>No run replaces a result of the same instance with a worse one, unless it is told to.</summary>
public sealed class BetterResultTests : IDisposable
{
    private readonly Workspace workspace = new();

    private string EasyResult => workspace.PathOf("results", "coedi-survey-01.result.json");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_short_rerun_without_its_state_keeps_the_proved_result_until_a_fresh_start()
    {
        (await workspace.RunAsync("solve", Easy)).Expect(0);
        var proved = File.ReadAllText(EasyResult);
        Directory.Delete(workspace.PathOf("results", ".geocape"), recursive: true);

        var rerun = (await workspace.RunAsync("solve", Easy, "--time-limit", "1ms")).Expect(0);

        Assert.Equal(proved, File.ReadAllText(EasyResult));
        Assert.Contains("1 of 1 optimal", rerun.Output);
        Assert.Contains("note: kept 1 earlier result", rerun.Error);
        (await workspace.RunAsync("solve", Easy, "--gap", "100%", "--fresh")).Expect(0);
        Assert.False(workspace.Checked(Easy).IsOptimal);
    }

    [Fact]
    public async Task Results_takes_the_better_schedule_and_the_better_proof_and_believes_no_boast()
    {
        (await workspace.RunAsync("solve", Easy)).Expect(0);
        var (instance, best) = (InstanceFile.Read(Easy), workspace.Proved(Easy));
        var silo = await SiloProcess.StartAsync(workspace, null);
        async Task Run(params string[] words) =>
            (await workspace.RunAsync([.. words, "--gateway", silo.Gateway])).Expect(0);
        async Task<SolveResult> OverAsync(SolveResult earlier, params string[] words)
        {
            ResultFile.Write(EasyResult, instance, earlier);
            await Run(["results", .. words]);
            return workspace.Checked(Easy);
        }

        // These campaigns end at once: one with no schedule and no prices, the other with the best schedule alone.
        var open = best with { StopReason = StopReason.Time, Proof = null };
        ResultFile.Write(workspace.PathOf("start.json"), instance, open with { Prices = null });
        await Run("submit", Easy, "--name", "nothing", "--gap", "100%");
        await Run("submit", Easy, "--name", "schedule", "--gap", "100%", "--from", "start.json");
        await Run("watch", "nothing");
        await Run("watch", "schedule");

        Assert.Equal(best.Seconds, (await OverAsync(best, "nothing")).Seconds);
        Assert.Equal(0, (await OverAsync(best, "nothing", "--fresh")).Gain);
        Assert.Equal(0, (await OverAsync(best with { Observations = [] }, "nothing")).Gain);
        var boast = open with { Observations = [], Gain = 0, Bound = 0, Prices = null };
        Assert.Equal(best.Gain, (await OverAsync(boast, "schedule")).Gain);
        var proofAlone = best with { StopReason = StopReason.Time, Observations = [], Gain = 0 };
        Assert.Equal(StopReason.Optimal, (await OverAsync(proofAlone, "schedule")).StopReason);
        (await workspace.RunAsync("check", "--certified", Easy, "results")).Expect(0);
    }

    [Fact]
    public async Task The_provenance_says_what_the_time_limit_does_not_cover()
    {
        (await workspace.RunAsync("solve", Easy)).Expect(0);

        var provenance = JsonNode.Parse(File.ReadAllText(EasyResult))["provenance"];
        string[] times = ["coreSeconds", "readSeconds", "writeSeconds"];
        Assert.All(times, time => Assert.True((double?)provenance[time] > 0, time));
    }
}
