using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Search;

/// <summary>Shares an instance's core time among its strategies, by their weights and their recent progress.</summary>
internal sealed class Portfolio
{
    private const int CrashesToRetire = 5;

    private readonly StrategySpec[] specs;
    private readonly Parameters parameters;
    private readonly Dictionary<string, StrategyRecord> records;
    private readonly HashSet<string> deferred = [];

    public Portfolio(StrategySpec[] specs, IEnumerable<StrategyRecord> restored, Parameters parameters)
    {
        (this.specs, this.parameters) = (specs, parameters);
        records = restored.ToDictionary(record => record.Name, record => record with { Crashes = 0 });
        foreach (var spec in specs)
        {
            records.TryAdd(spec.Name, new StrategyRecord(spec.Name));
        }
    }

    /// <summary>
    /// Set once the schedule is known to be the best, and only a proof that needs no solver is lacking.
    /// </summary>
    public bool OnlyCertifies { get; set; }

    /// <summary>The instance's open scene-slots.</summary>
    public double Size { get; init; }

    public IEnumerable<StrategyRecord> Records => records.Values;

    /// <summary>What all rounds that have ended have computed.</summary>
    public double Worked => records.Values.Sum(record => record.Worked);

    /// <summary>The strategies that wait for a narrower gap.</summary>
    public IEnumerable<string> Deferred => deferred;

    /// <summary>Whether all that are left wait for a narrower gap, which none of them will bring.</summary>
    public bool IsExhausted => specs.Where(IsActive).All(spec => deferred.Contains(spec.Name));

    /// <summary>The strategy furthest behind its share, counting the rounds under way as if run to their end.</summary>
    public StrategySpec? Choose(IReadOnlyCollection<RoundOrder> running, bool hasFreeSubproblem) => specs
        .Where(spec => IsActive(spec) && !IsWaiting(spec) && (hasFreeSubproblem || !spec.TakesSubproblems)
            && running.Count(order => order.Strategy == spec.Name) < spec.Parallel)
        .MinBy(spec => records[spec.Name].Charged + (running.Count < 2 ? spec.Handicap / spec.Weight : 0)
            + running.Where(order => order.Strategy == spec.Name)
                .Sum(order => Math.Min(order.Budget.TotalSeconds, spec.UsualRound) / Share(spec)));

    public RoundOrder Start(StrategySpec spec, int seed, TimeSpan spent, TimeSpan remaining)
    {
        var record = records[spec.Name];
        records[spec.Name] = record with { Started = record.Started + 1 };

        // A strategy on its own has nobody to learn from or make way for, so a restart would only lose its work.
        var isAlone = specs.Length == 1 && !spec.TakesSubproblems;

        // Rounds also grow with the search, so that a strategy which has put off a large model gets to it in the end.
        var wanted = Math.Max(spec.FirstRound * Math.Pow(2, record.Started), spent.TotalSeconds / 4);
        var seconds = Math.Min(spec.LongestRound, wanted);

        // A negotiation needs as many passes on a huge instance as on a small one, and is of no use if it is cut short.
        seconds *= spec.PlansWhole ? Math.Max(1, Size / Parameters.Default.HugeStarts) : 1;
        return new RoundOrder
        {
            Id = Guid.NewGuid(),
            Strategy = spec.Name,
            Seed = (int)((((uint)seed * 1_000_003u) + (uint)record.Started) & int.MaxValue),
            Level = record.Started,
            Budget = isAlone || remaining.TotalSeconds < seconds ? remaining : TimeSpan.FromSeconds(seconds),
            Memory = record.Memory,
        };
    }

    public void Finish(RoundOrder order, RoundOutcome outcome, TimeSpan took, bool improved)
    {
        if (improved)
        {
            deferred.Clear();
        }
        else if (outcome.End == RoundEnd.Deferred)
        {
            deferred.Add(order.Strategy);
        }
        else
        {
            deferred.Remove(order.Strategy);
        }

        var record = records[order.Strategy];
        var seconds = outcome.End == RoundEnd.Deferred
            ? Math.Max(Math.Min(order.Budget.TotalSeconds, 1), parameters.DeferralCharge * took.TotalSeconds)
            : took.TotalSeconds;

        // Rounds that take no time must still give way to the other strategies.
        seconds = Math.Max(seconds, Math.Min(0.1, 0.002 * record.Finished));
        record = records[order.Strategy] = record with { Progress = (record.Progress + (improved ? 1 : 0)) / 2 };
        records[order.Strategy] = record with
        {
            Started = outcome.End == RoundEnd.Deferred ? record.Started - 1 : record.Started,
            Finished = record.Finished + 1,
            Worked = record.Worked + outcome.Worked,
            Charged = record.Charged + (seconds / Share(specs.First(spec => spec.Name == order.Strategy))),
            Crashes = outcome.End == RoundEnd.Crashed ? record.Crashes + 1 : 0,
            IsRetired = record.IsRetired || outcome.End is RoundEnd.Exhausted or RoundEnd.Declined,
            Memory = outcome.Memory ?? record.Memory,
        };
    }

    private double Share(StrategySpec spec) => !parameters.SharesFollowProgress
        ? spec.Weight
        : spec.Weight * (1 + ((parameters.ProgressBoost - 1) * records[spec.Name].Progress));

    private bool IsActive(StrategySpec spec) =>
        records[spec.Name] is { IsRetired: false, Crashes: < CrashesToRetire } && (spec.Certifies || !OnlyCertifies);

    private bool IsWaiting(StrategySpec spec) => spec.After.Any(wait =>
        specs.Any(other =>
            other.Name == wait.Strategy && IsActive(other) && records[other.Name].Finished < wait.Rounds));
}
