namespace GeoCape.Solvers.Tuning;

/// <summary>A structure would not fit in memory; the strategy that wanted it declines the instance.</summary>
internal sealed class TooLargeException(string message) : Exception(message);
