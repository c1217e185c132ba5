namespace GeoCape.Core.Studies;

/// <summary>What one set has of a total, a month, a day or a scene. What is unknown is null.</summary>
internal sealed record Share(double? Gain, double? Bound, int Observations, int Results = 0, int Optimal = 0)
{
    public static Share Sum(IEnumerable<Share> shares) => shares.Aggregate(new Share(0, 0, 0), (sum, next) => new Share(
        sum.Gain + next.Gain,
        sum.Bound + next.Bound,
        sum.Observations + next.Observations,
        sum.Results + next.Results,
        sum.Optimal + next.Optimal));
}

/// <summary>How much more a set gains than the baseline.</summary>
/// <param name="Found">Between the plans that were found.</param>
/// <param name="Least">Between the optima, at least: this set's gain less the baseline's bound.</param>
/// <param name="Most">And at most: this set's bound less the baseline's gain.</param>
/// <param name="Verdict">"better", "worse", "equal", or "open" where the bounds allow either.</param>
internal sealed record Difference(double Found, double Least, double Most, string Verdict);

/// <summary>One line of a comparison, with a share for each set. The first is the baseline.</summary>
internal sealed record StudyRow(string Name, IReadOnlyList<Share> Shares)
{
    /// <summary>Null for the baseline itself, and where there are no bounds.</summary>
    public Difference? Difference(int set)
    {
        if (set == 0 || Shares[set] is not { Gain: { } gain, Bound: { } bound } own
            || Shares[0] is not { Gain: { } baseGain, Bound: { } baseBound } baseline)
        {
            return null;
        }

        // Sums of many days differ in their last digits by the order of adding alone.
        var (least, most, noise) = (gain - baseBound, bound - baseGain, 1e-9 * Math.Max(bound, baseBound));
        var areProved = own.Optimal == own.Results && baseline.Optimal == baseline.Results;
        return new Difference(
            gain - baseGain,
            least,
            most,
            least > noise ? "better" : most < -noise ? "worse" : areProved ? "equal" : "open");
    }
}
