using GeoCape.Core;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Grains.Contracts;

namespace GeoCape.Silo.Campaigns;

/// <summary>A valid instance, ready to be sent.</summary>
internal sealed record SubmittedInstance(CampaignItem Item, string Json)
{
    /// <summary>Results to go on from. The silo rechecks them, and takes no bound on their word.</summary>
    public SolveResult[] Starts { get; private init; } = [];

    /// <param name="name">Names it in its campaign, and is the stem of its result file.</param>
    /// <param name="instance">A validated instance.</param>
    public static SubmittedInstance Of(string name, Instance instance) =>
        new(new CampaignItem(name, InstanceFile.Hash(instance), instance.Name), InstanceFile.ToJson(instance));

    /// <summary>Adds a result to the <see cref="Starts"/>, with the gain that its schedule earns here.</summary>
    /// <exception cref="BadInputException">Its schedule or its prices are not valid for the instance.</exception>
    public SubmittedInstance StartingFrom(Problem problem, SolveResult start)
    {
        if (ResultChecker.Place(problem, start.Observations, out var schedule) is { } fault)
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

        var gain = ScheduleRules.Gain(problem, schedule);
        return this with { Starts = [.. Starts, start with { Gain = gain, Prices = prices, Provenance = null }] };
    }
}
