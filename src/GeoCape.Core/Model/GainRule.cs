namespace GeoCape.Core.Model;

/// <summary>What two consecutive observations of a scene earn: a straight line between two separations.</summary>
public sealed record GainRule(int MinSeparation, int MaxSeparation, double ValueAtMin, double ValueAtMax)
{
    /// <summary>The change in value for each further slot of separation.</summary>
    internal double Slope =>
        MaxSeparation > MinSeparation ? (ValueAtMax - ValueAtMin) / (MaxSeparation - MinSeparation) : 0;

    internal double LargestValue => MaxSeparation > MinSeparation ? Math.Max(ValueAtMin, ValueAtMax) : ValueAtMin;

    /// <summary>The gain of a pair at least <see cref="MinSeparation"/> slots apart, start to start.</summary>
    public double ValueAt(int separation)
    {
        if (separation > MaxSeparation || MaxSeparation == MinSeparation)
        {
            return separation > MaxSeparation ? 0 : Math.Max(0, ValueAtMin);
        }

        // Counted from the lower end, so that a small value beside a huge one does not cancel away.
        return Math.Max(0, ValueAtMin > ValueAtMax && separation > MinSeparation
            ? ValueAtMax + (Slope * (separation - MaxSeparation))
            : ValueAtMin + (Slope * (separation - MinSeparation)));
    }
}
