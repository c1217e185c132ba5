using System.Net.NetworkInformation;
using GeoCape.EndToEnd.Tests.Planning;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests;

public sealed class GuideTests
{
    /// <summary>Where <c>geocape silo</c> listens, and where the other commands look for it.</summary>
    private const int DefaultGateway = 30000;

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/forecast-to-plan.md")]
    [InlineData("docs/reading-a-plan.md")]
    [InlineData("docs/solving.md")]
    [InlineData("docs/replanning.md")]
    [InlineData("docs/missions.md")]
    [InlineData("docs/running-a-day.md")]
    [InlineData("docs/studies.md")]
    [InlineData("docs/campaigns.md")]
    public async Task A_guide_runs_as_written_from_a_clone(string page)
    {
        var script = Guides.Script(File.ReadAllText(Repository.PathOf(page)));
        Assert.Contains("geocape ", script, StringComparison.Ordinal);
        Assert.SkipWhen(
            script.Contains("geocape silo", StringComparison.Ordinal) && IPGlobalProperties.GetIPGlobalProperties()
                .GetActiveTcpListeners().Any(listener => listener.Port == DefaultGateway),
            "its commands would reach a silo that is running on this machine");
        if (script.Contains(".grib", StringComparison.Ordinal))
        {
            RequiredTool.Find("grib_set");
        }

        using var workspace = new Workspace();
        Guides.Copy(workspace, "examples");
        Guides.Copy(workspace, "benchmarks", "instances");

        (await Guides.RunInBashAsync(workspace, script)).Expect(0);
    }

    [Fact]
    public void Only_what_builds_or_needs_a_cluster_is_left_out() => Assert.Equal(
        "geocape plan --out day\ngeocape check",
        Guides.Script("""
            ```sh
            dotnet test
            geocape plan \
            --out day
            ```
            ```sh
            geocape silo --cluster redis:6379
            ```
            ```console
            $ geocape check
            valid
            ```
            """));
}
