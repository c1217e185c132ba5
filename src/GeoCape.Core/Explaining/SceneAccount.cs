using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>Why a scene gets no more than it does.</summary>
internal enum Limit
{
    /// <summary>It earns all that it could alone.</summary>
    None,

    /// <summary>It could gain nothing, but serves a request.</summary>
    Requested,
    NoWindow,

    /// <summary>It has windows, but no slot of them is open.</summary>
    Closed,
    NoQuality,
    MaxVisits,
    NoObservationFits,
    NoPairFits,
    Worthless,
    Rivals,

    /// <summary>The slots that it would use are free, but a budget would be overspent.</summary>
    Budget,

    /// <summary>Penalties and the cost of changes would take away what it gains.</summary>
    Losses,

    /// <summary>What it would do alone, across instruments, leaves one of them no time for a setup.</summary>
    OwnSetups,

    /// <summary>Nothing stands in its way: the plan is not optimal.</summary>
    Overlooked,
}

/// <summary>An observation that a scene would make alone, and another scene's that rules it out.</summary>
/// <param name="Wanted">The scene's own.</param>
/// <param name="Rival">The one in the plan.</param>
/// <param name="IsBySetup">Whether they do not overlap, but leave no room for a setup.</param>
/// <param name="Price">See <see cref="TimePrices"/>; null where there are no prices, or the rival is fixed.</param>
internal readonly record struct LostSlot(Placement Wanted, Placement Rival, bool IsBySetup, double? Price);

/// <summary>How one scene fares in a plan.</summary>
/// <param name="Scene">Its index.</param>
/// <param name="Observations">Its observations in the plan, by slot.</param>
/// <param name="Gain">What they earn.</param>
/// <param name="Alone">What it could earn with the instruments to itself, and no budget, request or change.</param>
/// <param name="Limit">Why it gets no more.</param>
/// <param name="Lost">Where rivals are the limit, the slots they took.</param>
internal sealed record SceneAccount(
    int Scene, Placement[] Observations, double Gain, double Alone, Limit Limit, IReadOnlyList<LostSlot> Lost)
{
    /// <summary>The visits that it asks for, even where they are worth nothing more.</summary>
    public required int Quota { get; init; }

    public bool MissesQuota => Observations.Length < Quota;

    public required Present Present { get; init; }

    public required Outages Outages { get; init; }

    /// <summary>What a mission holds against the observations that it would have alone.</summary>
    public required Restraints Restraints { get; init; }

    /// <summary>How many observations its windows hold.</summary>
    public required int MostVisits { get; init; }

    /// <summary>The most that a pair gains in its plan, or in the one that it would have alone.</summary>
    public required double BestPair { get; init; }
}
