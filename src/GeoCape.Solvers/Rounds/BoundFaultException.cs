namespace GeoCape.Solvers.Rounds;

/// <summary>A bound lies below a checked schedule: a defect in a strategy, never to be papered over.</summary>
internal sealed class BoundFaultException(string strategy, double bound, double gain)
    : Exception(
        $"internal fault: the bound {bound:R} is below a checked schedule's gain {gain:R} (seen from {strategy})");
