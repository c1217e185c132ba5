using GeoCape.Core.Checking;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Tests.Checking;

public sealed class CheckedPlanTests
{
    private static readonly Instance Large = new()
    {
        Name = "large",
        Gain = new(100, 200, 1, 1),
        Scenes = [.. Enumerable.Range(0, 600).Select(id => new Scene { Id = $"{id}", Windows = [new(0, 9999)] })],
    };

    private static readonly SolveResult Open = new()
    {
        StopReason = StopReason.Stopped,
        Gain = 1,
        Bound = 1e6,
        Seconds = 0,
        Observations = [new("0", 0), new("0", 100)],
    };

    [Fact]
    public void A_large_plans_bound_is_checked_only_where_it_claims_to_be_optimal()
    {
        Assert.True(Certificate.Work(new Problem(Large)) > Certificate.QuickWork);

        Assert.True(Check(Open) is { IsValid: true, IsCertified: false, IsCertifiedOptimal: false });
        Assert.Contains("price of slot 1 is negative", Assert.Single(Check(Open with { Prices = [0, -1] }).Faults));
        Assert.True(Check(Open with { Bound = 1 }) is { IsCertifiedOptimal: false, CertifiedBound: 600 * 99 });
    }

    private static CheckReport Check(SolveResult result) => CheckedPlan.Of(Large, new ResultClaims(result), "").Check;
}
