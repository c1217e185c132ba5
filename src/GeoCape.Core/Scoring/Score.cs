using GeoCape.Core.Rules;

namespace GeoCape.Core.Scoring;

/// <summary>Why an observation of the plan yielded nothing.</summary>
internal enum LossCause
{
    /// <summary>It lay outside the scene's windows by day, or had a quality of 0.</summary>
    Cloud,
    Night,

    /// <summary>It lay in a blocked stretch, or before the earliest slot.</summary>
    Blocked,

    /// <summary>The day records another reason, such as glint or no reading of the sky.</summary>
    Closed,
}

internal readonly record struct LostObservation(Placement At, LossCause Cause);

/// <param name="Id">The scene's.</param>
/// <param name="Planned">Null where the instance that the plan was made for is not at hand.</param>
/// <param name="Earned">The best gain of those of its observations that the day allowed.</param>
/// <param name="Hindsight">Its part of one best plan for the day, which may be less than it earned.</param>
/// <param name="Observations">How many the plan has.</param>
/// <param name="Lost">How many of those yielded nothing.</param>
internal sealed record SceneScore(
    string Id, double? Planned, double Earned, double Hindsight, int Observations, int Lost);

/// <summary>What a plan promised, what it earned on the day as it turned out, and what that day offered.</summary>
/// <param name="Actual">The day as it turned out.</param>
/// <param name="Planned">The gain that the result states.</param>
/// <param name="Scenes">In the day's order.</param>
/// <param name="Lost">By slot.</param>
/// <param name="HindsightBound">No plan could have earned more.</param>
/// <param name="IsHindsightProved">Whether the hindsight is known to reach that bound.</param>
internal sealed record Score(
    Problem Actual, double Planned, SceneScore[] Scenes, LostObservation[] Lost, double HindsightBound,
    bool IsHindsightProved)
{
    /// <summary>By request of the true day: the visits that the plan failed to make.</summary>
    public int[] Missing { get; init; } = [];

    public double Earned => Scenes.Sum(scene => scene.Earned);

    public double Hindsight => Scenes.Sum(scene => scene.Hindsight);
}
