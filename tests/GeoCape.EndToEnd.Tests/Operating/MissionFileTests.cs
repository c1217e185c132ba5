using GeoCape.Client.CommandLine;
using GeoCape.Client.Commands;
using GeoCape.Core;
using GeoCape.EndToEnd.Tests.Support;

namespace GeoCape.EndToEnd.Tests.Operating;

public sealed class MissionFileTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_command_line_outranks_a_later_file_and_that_an_earlier_one()
    {
        var basis = workspace.Write("study/base.txt", "\ufeff# The baseline\r\nscenes = my sites.csv  # beside this\r\n"
            + "--start 2025-07-15T10:00Z\r\nhours: 8\r\nfreeze=20m\r\ninbox = in\r\nforecast = perfect\r\ncertify\r\n");
        var variant =
            workspace.Write("other.txt", "hours = 12\nsatellite-lon -75\ntruth = \"a #1.csv\"\ntruth = b.csv\n");

        var words = Expand("--mission", basis, $"--mission={variant}", "--freeze=0");

        Assert.Equal(
            [
                "simulate", "--hours", "12", "--satellite-lon", "-75", "--truth", workspace.PathOf("a #1.csv"),
                "--truth", workspace.PathOf("b.csv"), "--scenes", workspace.PathOf("study", "my sites.csv"),
                "--start", "2025-07-15T10:00Z", "--forecast", "perfect", "--certify",
                "--mission", basis, $"--mission={variant}", "--freeze=0",
            ],
            words);
    }

    [Theory]
    [InlineData("\nfreese = 20m", "line 2: there is no option 'freese'; did you mean 'freeze'?")]
    [InlineData("hours = 8\nhours = 9", "line 2: hours is given twice")]
    [InlineData("hours =", "line 1: hours needs a value")]
    [InlineData("hours = # later", "line 1: hours needs a value")]
    [InlineData("certify = maybe", "line 1: certify is true or false")]
    [InlineData("{\"hours\": 8}", "line 1: a line should read like")]
    public void A_faulty_line_is_named(string text, string cause)
    {
        var path = workspace.Write("mission.txt", text);

        Assert.StartsWith(
            $"{path}: {cause}", Assert.Throws<BadInputException>(() => Expand("--mission", path)).Message);
    }

    [Fact]
    public async Task Made_up_cloud_and_one_file_serve_plan_and_simulate()
    {
        (await workspace.RunAsync("generate", "--days", "2", "--scenes", "5", "--out", "june")).Expect(0);
        workspace.Write("june/mission.txt", "scenes = scenes.csv\nstart = 2025-06-02T10:00Z\nfreeze = 20m\n"
            + "clouds = forecasts\ntruth = truth.csv\nforecast = forecasts\nreplan-every = 8h\ngap = 1%\n");

        (await workspace.RunAsync("plan", "--mission", "june/mission.txt")).Expect(0);
        var flown = (await workspace.RunAsync("simulate", "--mission", "june/mission.txt", "--out", "flown")).Expect(0);

        Assert.True(File.Exists(workspace.PathOf("results", "2025-06-02.csv")));
        Assert.Matches(@"Earned [1-9][\d.]* of hindsight's", flown.Output);
    }

    private static string[] Expand(params string[] words) =>
        MissionFile.Expand(["simulate", .. words], SimulateCommand.Create(), [OperateCommand.Create()]);
}
