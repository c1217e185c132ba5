namespace GeoCape.Client.Planning;

/// <summary>Where a plan was written, and the exit code that it calls for.</summary>
internal sealed record PlanOutcome(string InstancePath, string ResultPath, int ExitCode);
