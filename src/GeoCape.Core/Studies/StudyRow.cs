namespace GeoCape.Core.Studies;

/// <summary>What one set has of a total, a month, a day or a scene. What is unknown is null.</summary>
internal sealed record Share(double? Gain, double? Bound, int Observations, int Results = 0, int Optimal = 0)
{
    /// <summary>What a simulation flew is final. Its bound is hindsight's, which no solving time wins.</summary>
    public bool IsFlown { get; init; }

    /// <summary>The most that more solving time could make of the gain.</summary>
    public double? Reach => IsFlown ? Gain : Bound;

    public static Share Sum(IEnumerable<Share> shares) => shares.Aggregate(new Share(0, 0, 0), (sum, next) => new Share(
        sum.Gain + next.Gain,
        sum.Bound + next.Bound,
        sum.Observations + next.Observations,
        sum.Results + next.Results,
        sum.Optimal + next.Optimal)
    { IsFlown = next.IsFlown });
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
    /// <summary>Such as "12 of 31 days", for a month that is not whole.</summary>
    public string? Note { get; init; }

    /// <summary>The set that gains most.</summary>
    public int Leader => Shares.Index().MaxBy(share => share.Item.Gain).Index;

    /// <summary>Whether the leader gains more than any other set could.</summary>
    public bool HasWinner => Shares.Index().All(other => other.Index == Leader
        || Shares[Leader].Gain - other.Item.Reach > Noise(Shares[Leader].Gain ?? 0, other.Item.Reach ?? 0));

    /// <summary>Whether more solving time could change no gain.</summary>
    public bool IsSettled => Shares.All(IsFinal);

    /// <summary>Null for the baseline itself, and where there are no bounds.</summary>
    public Difference? Difference(int set)
    {
        if (set == 0 || Shares[set] is not { Gain: { } gain, Reach: { } bound } own
            || Shares[0] is not { Gain: { } baseGain, Reach: { } baseBound } baseline)
        {
            return null;
        }

        var (least, most, noise) = (gain - baseBound, bound - baseGain, Noise(bound, baseBound));
        var areProved = IsFinal(own) && IsFinal(baseline);
        return new Difference(
            gain - baseGain,
            least,
            most,
            least > noise ? "better" : most < -noise ? "worse" : areProved ? "equal" : "open");
    }

    private static bool IsFinal(Share share) => share.IsFlown || share.Optimal == share.Results;

    /// <summary>Sums of many days differ in their last digits by the order of adding alone.</summary>
    private static double Noise(double one, double other) => 1e-9 * Math.Max(Math.Abs(one), Math.Abs(other));
}
