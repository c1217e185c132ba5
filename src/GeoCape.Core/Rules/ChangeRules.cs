namespace GeoCape.Core.Rules;

/// <summary>The price on change, in indexed form.</summary>
/// <param name="Cost">Of each observation that is added or dropped.</param>
/// <param name="Count">How many the earlier schedule has, observable or not.</param>
/// <param name="From">Those of them whose scene and mode the instance has.</param>
internal sealed record ChangeRules(double Cost, int Count, IReadOnlySet<Placement> From)
{
    public bool Holds(Placement observation) => From.Contains(observation);

    /// <summary>How many observations are in a schedule or in the earlier one, but not in both.</summary>
    public int CountIn(IEnumerable<Placement> schedule) => Count + schedule.Sum(seen => Holds(seen) ? -1 : 1);
}
