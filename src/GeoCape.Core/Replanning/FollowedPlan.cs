using GeoCape.Core.Model;
using GeoCape.Core.Results;

namespace GeoCape.Core.Replanning;

/// <summary>The plan that was being followed when the time came to replan.</summary>
/// <param name="Result">Its schedule and prices.</param>
/// <param name="Instance">What it was solved for; null where that is lost, so that nothing carries over.</param>
internal sealed record FollowedPlan(SolveResult Result, Instance? Instance)
{
    /// <summary>Names it in messages.</summary>
    public string Source { get; init; } = "the previous plan";

    /// <summary>The times that its file gives its slots, which the new forecast's clock must agree with.</summary>
    public IReadOnlyList<(int Slot, DateTimeOffset Time)> Times { get; init; } = [];
}
