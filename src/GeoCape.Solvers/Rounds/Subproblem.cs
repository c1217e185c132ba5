using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Rounds;

/// <summary>A branching choice: the schedule holds an observation like this one, or it does not.</summary>
/// <param name="Observation">The observation; with a span, only its scene and the first slot count.</param>
/// <param name="IsTaken">Whether the schedule holds it.</param>
/// <param name="Span">
/// 0 for exactly that observation; else for any of its scene that starts within so many slots.
/// </param>
internal readonly record struct Decision(Placement Observation, bool IsTaken, int Span = 0);

/// <summary>The schedules that agree with some decisions.</summary>
/// <param name="Decisions">The path from the whole instance, which also names the subproblem.</param>
/// <param name="Bound">None of these schedules gains more than both this and the incumbent.</param>
internal sealed record Subproblem(Decision[] Decisions, double Bound);
