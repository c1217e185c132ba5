using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Silo.Campaigns;

/// <summary>A valid instance, ready to be sent.</summary>
internal sealed record SubmittedInstance(CampaignItem Item, string Json, Offer? WarmStart = null)
{
    /// <param name="name">Names it in its campaign, and is the stem of its result file.</param>
    /// <param name="instance">A validated instance.</param>
    /// <param name="start">
    /// A result whose schedule and prices to start from. Its bound cannot be rechecked, and is not used.
    /// </param>
    /// <exception cref="BadInputException">The start's schedule or prices are not valid for the instance.</exception>
    public static SubmittedInstance Of(string name, Instance instance, SolveResult? start = null) => new(
        new CampaignItem(name, InstanceFile.Hash(instance), instance.Name),
        InstanceFile.ToJson(instance),
        start is null ? null : Check(new Problem(instance), start));

    private static Offer Check(Problem problem, SolveResult start)
    {
        Placement[] schedule = [.. start.Observations.Select(observation => problem.ToPlacement(observation)
            ?? throw new BadInputException(
                $"the instance has no scene {TerminalText.Quote(observation.Scene)} with that mode"))];
        if (ScheduleRules.FindFault(problem, schedule) is { } fault)
        {
            throw new BadInputException(fault);
        }

        double[]? prices = start.Prices is null ? null : [.. start.Prices];
        Certificate.Validate(problem, [prices ?? []]);

        // Prices for another horizon still prove a bound; the strategies expect one for each slot.
        if (prices is not null)
        {
            Array.Resize(ref prices, problem.Slots);
        }

        return new Offer { Schedule = schedule, Prices = prices };
    }
}
