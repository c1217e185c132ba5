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

    /// <summary>A pair's gain as a share of the most that one of this scene's can gain.</summary>
    public double ShareOfBest(Earning pair) =>
        pair.Pair > 0 ? pair.Pair / (Rules.Gain.LargestValue * Rules.Modes.Max(mode => mode.Quality)) : 0;
}
