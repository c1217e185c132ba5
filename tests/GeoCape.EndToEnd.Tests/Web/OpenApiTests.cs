using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Web;

public sealed class OpenApiTests(IdleSilo silo) : IClassFixture<IdleSilo>
{
    /// <summary>After a deliberate change, run this with GEOCAPE_UPDATE_BASELINE=1 and review the difference.</summary>
    [Fact]
    public async Task The_served_document_is_the_committed_one()
    {
        var baseline = Repository.PathOf("docs", "openapi.json");
        var served = (await silo.Api.GetStringAsync("/openapi.json")).ReplaceLineEndings("\n").TrimEnd() + "\n";
        if (Environment.GetEnvironmentVariable("GEOCAPE_UPDATE_BASELINE") == "1")
        {
            File.WriteAllText(baseline, served);
        }

        Assert.Equal(File.ReadAllText(baseline), served);
    }
}
