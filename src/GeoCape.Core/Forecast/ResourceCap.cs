using GeoCape.Core.Model;
using static GeoCape.Core.TerminalText;

namespace GeoCape.Core.Forecast;

/// <summary>A budget as the user states it, before it is laid over a day's slots.</summary>
/// <param name="Resource">Its name.</param>
/// <param name="Limit">The most that may be used.</param>
/// <param name="Period">The limit holds for each such stretch from the day's start; null for the whole day.</param>
internal sealed record ResourceCap(string Resource, long Limit, TimeSpan? Period = null)
{
    /// <summary>The name as a table's heading has it, whatever its case, spaces and punctuation.</summary>
    public string Key => string.Concat(Resource.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>What an observation uses of each resource that has a cap; null where none has.</summary>
    /// <param name="caps">The caps.</param>
    /// <param name="stated">A table's amounts, by <see cref="Key"/>.</param>
    /// <param name="usual">The amount where the table states none.</param>
    public static Dictionary<string, long>? Uses(
        IReadOnlyList<ResourceCap> caps, IReadOnlyDictionary<string, long> stated, long usual) => caps.Count == 0
        ? null
        : caps.DistinctBy(cap => cap.Resource)
            .ToDictionary(cap => cap.Resource, cap => stated.GetValueOrDefault(cap.Key, usual));

    /// <exception cref="BadInputException">The period is shorter than a slot.</exception>
    public List<Budget> Budgets(BuildSettings settings)
    {
        if (Period is not { TotalSeconds: var seconds })
        {
            return [new Budget(Resource, Limit)];
        }

        if (settings.SlotsWithin(seconds) < 1)
        {
            throw Refusal.Of(
                $"--budget of {Quote(Resource)}",
                $"a stretch of {Wording.Seconds(seconds)} is shorter than a slot of {settings.SlotSeconds} s");
        }

        var budgets = new List<Budget>();
        for (var first = 0; first < settings.Slots; first = budgets[^1].Last!.Value + 1)
        {
            var end = Math.Min((budgets.Count + 1) * seconds, settings.Slots * settings.SlotSeconds);
            budgets.Add(new Budget(Resource, Limit) { First = first, Last = settings.SlotsCovering(end) - 1 });
        }

        return budgets;
    }
}
