using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Strategies;

/// <summary>
/// One round's current schedule. It moves to others as good, and to the incumbent when that is better.
/// </summary>
internal sealed class Walk(Round round)
{
    private Placement[] schedule = [];
    private double gain = double.MinValue;

    public (Placement[] Schedule, double Gain) Current
    {
        get
        {
            if (round.Knowledge is var known && Tolerance.Exceeds(known.Gain, gain))
            {
                (schedule, gain) = (known.Schedule, known.Gain);
            }

            return (schedule, gain);
        }
    }

    /// <summary>Takes a feasible schedule, unless it is worse.</summary>
    public void MoveTo(Placement[] found)
    {
        Work.Spend(400.0 * found.Length);
        found = ScheduleRules.WithoutIsolated(round.Problem, found);
        if (ScheduleRules.Gain(round.Problem, found) is var earned && !Tolerance.Exceeds(gain, earned))
        {
            (schedule, gain) = (found, earned);
            if (Tolerance.Exceeds(earned, round.Knowledge.Gain))
            {
                round.Offer(schedule);
            }
        }
    }
}
