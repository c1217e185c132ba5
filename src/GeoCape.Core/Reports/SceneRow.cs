using GeoCape.Core.Chains;
using GeoCape.Core.Checking;
using GeoCape.Core.Explaining;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Reports;

/// <summary>What the sections of a report show of one scene, worked out once.</summary>
internal sealed class SceneRow(CheckedPlan plan, SceneAccount account)
{
    public SceneAccount Account => account;

    public Scene Scene { get; } = plan.Instance.Scenes[account.Scene];

    public SceneRules Rules { get; } = plan.Problem.Scenes[account.Scene];

    public string Reason { get; } = Reasons.Of(plan.Problem, account);

    public string Cause => Reasons.Cause(plan.Problem, account);

    public Earning[] Earnings { get; } = [.. Earning.Of(plan.Problem.Scenes[account.Scene], account.Observations)];

    /// <summary>What a reader may find it by.</summary>
    public string Words => Scene.Group is null ? Scene.Id : $"{Scene.Id} | {Scene.Group}";

    public double ShareOfBest(Earning pair) => pair.Pair > 0 ? pair.Pair / account.BestPair : 0;
}
