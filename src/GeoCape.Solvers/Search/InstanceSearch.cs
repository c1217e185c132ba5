using GeoCape.Core;
using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Strategies;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Search;

/// <summary>
/// Every decision about one instance: what a free core does next, which offers count, and when to stop.
/// It runs nothing itself and is not thread-safe. Late and repeated reports do no harm.
/// </summary>
internal sealed class InstanceSearch
{
    private const int MostImprovements = 2000;
    private const int MostNotes = 20;

    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly TimeProvider clock;
    private readonly string parameters;
    private readonly Ledger ledger;
    private readonly Portfolio portfolio;
    private readonly List<Improvement> improvements;
    private readonly List<string> notes;
    private readonly Dictionary<Guid, Running> running = [];
    private readonly List<PricedPart> priced;
    private OpenList open;
    private ProofLog proof;
    private TimeSpan spentBefore;
    private long busySince;

    /// <summary>Starts a search, or goes on from a snapshot, possibly with other options.</summary>
    /// <exception cref="BadInputException">The options name an unknown strategy.</exception>
    public InstanceSearch(
        Problem problem,
        SolveOptions options,
        SearchSnapshot? snapshot = null,
        TimeProvider? clock = null,
        string? parameters = null)
    {
        var tuned = ParameterText.Parse(this.parameters = parameters ?? ParameterText.OfProcess);
        (this.problem, this.options, this.clock) = (problem, options, clock ?? TimeProvider.System);
        proof = snapshot is null ? new ProofLog() : snapshot.Proof ?? new ProofLog(IsWhole: false);

        // A tree that rests on a solver cannot be certified, so it is begun again.
        var kept = options.Certify && !proof.IsWhole && !proof.IsTooLarge() ? null : snapshot;
        proof = kept is null && snapshot is not null ? new ProofLog(proof.Tree + 1) : proof;

        // The best single leaf is kept with the tree, so it goes with it, and is to be found again.
        ledger = new Ledger(
            problem, snapshot is null ? null : kept?.Knowledge ?? snapshot.Knowledge with { LeafBound = null });
        var startOver = StrategyCatalog.All.Where(spec => kept is null && spec.OffersLeaf).Select(spec => spec.Name);
        portfolio = new Portfolio(
            StrategyCatalog.Select(problem, options, tuned),
            snapshot?.Strategies.ExceptBy(startOver, record => record.Name) ?? [],
            tuned)
        {
            Size = problem.Scenes.Sum(scene => (double)scene.OpenSlots),
        };
        (open, priced) = (new OpenList(kept?.Open ?? [new Subproblem([], double.MaxValue)]), [.. kept?.Priced ?? []]);
        (improvements, notes) = ([.. snapshot?.Improvements ?? []], [.. snapshot?.Notes ?? []]);

        if (this.parameters.Length > 0)
        {
            Note(ParameterText.Note + this.parameters);
        }

        // TimeSpan.FromSeconds truncates, and would lose a tick of a stored time.
        spentBefore = TimeSpan.FromTicks((long)Math.Round((snapshot?.Seconds ?? 0) * TimeSpan.TicksPerSecond));
    }

    public Knowledge Knowledge => ledger.Knowledge;

    public IReadOnlyList<Improvement> Improvements => improvements;

    public int OpenSubproblems => open.Subproblems.Count;

    public PricedPart[] Priced => [.. priced];

    /// <summary>The solving time used: it runs while any round does.</summary>
    public TimeSpan Spent => spentBefore + (running.Count > 0 ? clock.GetElapsedTime(busySince) : TimeSpan.Zero);

    public TimeSpan Remaining => Spent < options.TimeLimit ? options.TimeLimit - Spent : TimeSpan.Zero;

    /// <summary>Whether a checker can prove the bound from the result alone.</summary>
    public bool IsCertified => problem.Closes(CertifiedBound, Knowledge.Bound);

    /// <summary>Why the search is over, so that its rounds should be cancelled; null while it goes on.</summary>
    /// <remarks>A round that counts work sees for itself when to stop, so that timing plays no part.</remarks>
    public StopReason? Verdict =>
        options.WorkLimit is not null && running.Count > 0 && Spent < options.TimeLimit ? null : Conclusion;

    private StopReason? Conclusion =>
        Tolerance.Closes(BoundThatCounts, Knowledge.Gain, problem.Unit) ? StopReason.Optimal
        : SolveResult.GapOf(Knowledge.Gain, BoundThatCounts) <= options.Gap ? StopReason.Gap
        : Spent >= options.TimeLimit || portfolio.Worked >= options.WorkLimit ? StopReason.Time
        : running.Count == 0 && portfolio.IsExhausted ? StopReason.Exhausted
        : null;

    /// <summary>
    /// Under <see cref="SolveOptions.Certify"/> only a certified one, while a proof still fits in a result.
    /// </summary>
    private double BoundThatCounts => options.Certify && proof.IsWhole ? CertifiedBound : Knowledge.Bound;

    private double CertifiedBound => ledger.RoundDown(
        ledger.Certificates().Select(part => part.Bound).Append(proof.IsWhole ? TreeBound : double.MaxValue)
            .Append(Knowledge.LeafBound ?? double.MaxValue).Min(),
        Knowledge.Gain);

    private double TreeBound => Math.Max(ledger.Goal.Ceiling, open.Bound);

    /// <summary>Work for one more core; null when there is none until some round ends.</summary>
    /// <param name="until">
    /// A solving time short of the limit at which the round must be over, as in a first pass.
    /// </param>
    public RoundOrder? NextRound(TimeSpan? until = null)
    {
        var remaining = (until < options.TimeLimit ? until.Value : options.TimeLimit) - Spent;
        var spent = Spent;
        if (options.WorkLimit is { } limit && remaining > TimeSpan.Zero)
        {
            // Never less than a tick, which a round uses up just by looking.
            var left = limit - portfolio.Worked - running.Values.Sum(round => round.Order.Budget.TotalSeconds);
            spent = TimeSpan.FromSeconds(portfolio.Worked);
            remaining = left > 0 ? TimeSpan.FromSeconds(Math.Min(left, 1e9)) + TimeSpan.FromTicks(1) : TimeSpan.Zero;
        }

        portfolio.OnlyCertifies = Tolerance.Closes(Knowledge.Bound, Knowledge.Gain, problem.Unit);
        if (Conclusion is not null || remaining <= TimeSpan.Zero
            || portfolio.Choose([.. running.Values.Select(round => round.Order)], open.HasFree) is not { } spec)
        {
            return null;
        }

        var order = portfolio.Start(spec, options.Seed, spent, remaining) with
        {
            Certifies = options.Certify && proof.IsWhole,
            CountsWork = options.WorkLimit is not null,
            Gap = options.Gap,
            Parameters = parameters,
        };
        if (spec.TakesSubproblems)
        {
            order = order with { SplitsOnce = open.Subproblems.Count <= running.Count, Subproblem = open.Lease() };
        }

        busySince = running.Count == 0 ? clock.GetTimestamp() : busySince;
        running[order.Id] = new Running(order, clock.GetTimestamp());
        return order;
    }

    /// <summary>Checks an offer and keeps what is better in it, whether or not its round is still known.</summary>
    /// <returns>Whether <see cref="Knowledge"/> changed.</returns>
    /// <exception cref="BoundFaultException">A bound is below a checked schedule.</exception>
    public bool Accept(string strategy, Offer offer, Guid round = default)
    {
        var before = Knowledge;
        if (ledger.Take(strategy, offer) is { } fault)
        {
            Note($"{strategy}: offer rejected: {fault}");
        }

        if (Knowledge.LeafBound is { } bound && bound != before.LeafBound && offer.Leaf is { } leaf)
        {
            priced.RemoveAll(part => part is { Decisions: [], Tours: not null } && part.Bound > bound);
            priced.Add(PricedPart.Of([], leaf, bound));
        }

        if (Knowledge.Gain > before.Gain || Knowledge.Bound < before.Bound)
        {
            if (running.TryGetValue(round, out var source))
            {
                source.HasImproved = true;
            }

            Record(strategy);
            CloseBeatenSubproblems(strategy, round);
        }

        return Knowledge.Version != before.Version;
    }

    /// <summary>
    /// Goes on from a result of the same instance, whose schedule, prices and proof count only as far as the checker
    /// confirms them. That may take as long as a check does, and no round may be running.
    /// </summary>
    /// <exception cref="BoundFaultException">A bound is below a checked schedule.</exception>
    public void Adopt(SolveResult result)
    {
        const string Source = "warm start";
        var earlier = WarmStart.Of(problem, result, Note);
        earlier.Offers.ForEach(offer => Accept(Source, offer));
        if (earlier.Leaves is [_, _, ..] leaves && running.Count == 0
            && (leaves.Max(leaf => leaf.Bound) < TreeBound || !proof.IsWhole))
        {
            // The best single leaf is stored with the tree, so it has to be stored again with the new one.
            priced.RemoveAll(part => part.Decisions is not []);
            ledger.ForgetLeafUnless(priced.Exists(part => part.Bound == Knowledge.LeafBound));
            open = new OpenList(leaves.Select(leaf => new Subproblem(leaf.Decisions, leaf.Bound)));
            proof = new(proof.Tree + 1);
            Keep(leaves);
            CloseBeatenSubproblems(Source, default);
        }
    }

    /// <summary>Ends a round, which may lower the bound. One that is not running is ignored.</summary>
    /// <exception cref="BoundFaultException">A bound is below a checked schedule.</exception>
    public void EndRound(Guid round, RoundOutcome outcome)
    {
        if (!running.TryGetValue(round, out var ended))
        {
            return;
        }

        var order = ended.Order;
        if (order.Subproblem is { } subproblem)
        {
            var parts = Tolerance.Exceeds(outcome.Cutoff, Knowledge.Gain) ? null : outcome.Parts;
            if (parts is not null)
            {
                Keep(outcome.Priced);
            }

            open.Return(subproblem, parts);
            ended.HasImproved |= parts is [];
            CloseBeatenSubproblems(order.Strategy, round);
        }

        if (outcome.Message is { } message)
        {
            var verb = outcome.End switch { RoundEnd.Crashed => " failed", RoundEnd.Declined => " declined", _ => "" };
            Note($"{order.Strategy}{verb}: {message}");
        }

        var took = order.CountsWork ? TimeSpan.FromSeconds(outcome.Worked) : clock.GetElapsedTime(ended.Started);
        portfolio.Finish(order, outcome, took, ended.HasImproved);
        Forget(round);
        if (Verdict == StopReason.Exhausted)
        {
            foreach (var strategy in portfolio.Deferred)
            {
                Note($"{strategy} cannot start at a gap this wide; prices, negotiate and lns would narrow it");
            }
        }
    }

    /// <summary>Gives up on a round whose worker is lost or told to stop; its subproblem is free again.</summary>
    public void Abandon(Guid round)
    {
        if (running.TryGetValue(round, out var lost))
        {
            if (lost.Order.Subproblem is { } subproblem)
            {
                open.Return(subproblem, null);
            }

            Forget(round);
        }
    }

    public SearchSnapshot Snapshot() => new()
    {
        Knowledge = Knowledge,
        Seconds = Spent.TotalSeconds,
        Strategies = [.. portfolio.Records],
        Open = [.. open.Subproblems],
        Proof = proof,
        Priced = Priced,
        Improvements = [.. improvements],
        Notes = [.. notes],
    };

    /// <summary>Lets go of the oldest priced parts, once a store has them.</summary>
    public void ForgetPriced(PricedPart[] stored) =>
        priced.RemoveAll(stored.ToHashSet<PricedPart>(ReferenceEqualityComparer.Instance).Contains);

    /// <summary>The result as it stands; a search with no verdict counts as stopped.</summary>
    public SolveResult ToResult(string instanceHash) =>
        ResultRows.Fill(Figures(instanceHash), problem, Knowledge.Schedule, ledger.Root);

    private SolveResult Figures(string instanceHash) => new()
    {
        StopReason = Verdict ?? StopReason.Stopped,
        Gain = Knowledge.Gain,
        Bound = Knowledge.Bound,
        Seconds = Spent.TotalSeconds,
        Observations = [.. Knowledge.Schedule.Select(problem.ToObservation)],
        Proof = BetterProof(),
        Unit = problem.Unit,
        Provenance = new Provenance
        {
            InstanceHash = instanceHash,
            Version = ProductVersion.Text,
            Options = options,
            Work = options.WorkLimit is null ? null : Math.Round(portfolio.Worked, 6),
            Improvements = [.. improvements],
            Notes = [.. notes],
        },
    };

    /// <summary>Null unless it proves more than the result's prices do.</summary>
    private Proof? BetterProof()
    {
        var plain = Knowledge.Prices is null ? problem.Worth.Bound : Knowledge.PriceBound ?? double.MaxValue;
        return !ledger.Goal.RulesOut(plain)
            && ProofTree.Of(problem, ledger.Certificates().Concat(priced), ledger.Goal.RulesOut) is var (tree, bound)
            && Tolerance.Exceeds(problem.Step.RoundDown(plain), bound)
                ? tree
                : null;
    }

    private void Keep(PricedPart[]? parts)
    {
        proof = parts is null ? proof with { IsWhole = false } : proof.With(problem, parts);
        priced.AddRange(proof.IsWhole ? parts! : []);
        if (proof.IsTooLarge() && options.Certify)
        {
            Note("the proof has outgrown what a result can hold, so only its first part is kept");
        }
    }

    private void CloseBeatenSubproblems(string strategy, Guid round)
    {
        open.Prune(ledger.Goal.RulesOut);
        if (TreeBound is var bound && bound < Knowledge.Bound)
        {
            Accept(strategy, new Offer { Bound = bound }, round);
        }
    }

    private void Forget(Guid round)
    {
        spentBefore = running.Count == 1 ? Spent : spentBefore;
        running.Remove(round);
    }

    private void Record(string strategy)
    {
        if (improvements.Count == MostImprovements)
        {
            // Keeps the stored state small on a long campaign; the curve keeps its shape.
            var thinned = improvements.Where((_, index) => index % 2 == 0).ToList();
            improvements.Clear();
            improvements.AddRange(thinned);
        }

        improvements.Add(new Improvement(Spent.TotalSeconds, strategy, Knowledge.Gain, Knowledge.Bound));
    }

    private void Note(string note)
    {
        if (notes.Count < MostNotes && !notes.Contains(note))
        {
            notes.Add(note);
        }
    }

    private sealed record Running(RoundOrder Order, long Started)
    {
        public bool HasImproved { get; set; }
    }
}
