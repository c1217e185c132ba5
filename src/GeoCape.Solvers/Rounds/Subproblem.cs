using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Rounds;

/// <summary>The schedules that agree with some decisions.</summary>
/// <param name="Decisions">The path from the whole instance, which also names the subproblem.</param>
/// <param name="Bound">None of these schedules gains more than both this and the incumbent.</param>
internal sealed record Subproblem(Decision[] Decisions, double Bound);
