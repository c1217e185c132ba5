namespace GeoCape.Core.Model;

/// <summary>Asks for some observations of a scene. Each of the visits that is missing costs the penalty.</summary>
public sealed record Request(string Id, string Scene, int Visits, double Penalty)
{
    /// <summary>An observation serves it only if it lies wholly from this slot to <see cref="Last"/>.</summary>
    public int First { get; init; }

    /// <summary>Null for the end of the day.</summary>
    public int? Last { get; init; }

    public double MinQuality { get; init; }

    /// <summary>Changes only how a miss is reported. No request makes a day infeasible.</summary>
    public bool IsRequired { get; init; }
}
