using GeoCape.Core;
using GeoCape.Core.Proofs;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Search;

/// <summary>What an earlier result has for a search. Its stated gain and bound count for nothing.</summary>
/// <param name="Offers">Its schedule and its prices for the whole instance.</param>
/// <param name="Leaves">Its proof's leaves, with the bounds that the checker gives them now.</param>
internal sealed record WarmStart(List<Offer> Offers, PricedPart[] Leaves)
{
    /// <param name="problem">The instance.</param>
    /// <param name="result">The result.</param>
    /// <param name="note">Takes the reason why a part of it is left out.</param>
    public static WarmStart Of(Problem problem, SolveResult result, Action<string> note)
    {
        var schedule = result.Observations.Select(problem.ToPlacement).ToList();
        List<Offer> offers =
            schedule.Contains(null) ? [] : [new Offer { Schedule = [.. schedule.OfType<Placement>()] }];
        try
        {
            if (ResultRows.Root(result) is { } root)
            {
                offers.Add(OfRoot(problem, PricedPart.Checked(problem, [], root)));
            }

            PricedPart[] leaves = result.Proof is not { } proof ? [] :
            [
                .. from part in ProofChecker.Leaves(problem, proof)
                   let bound = ProofChecker.Bound(problem, part.Leaf, part.Path)
                   select PricedPart.Of(part.Path, part.Leaf, Math.Max(bound, -1e300)),
            ];
            offers.AddRange(leaves is [var only] ? [OfRoot(problem, only)] : []);
            return new WarmStart(offers, leaves);
        }
        catch (BadInputException fault)
        {
            note($"warm start: its prices or its proof do not fit: {fault.Message}");
            return new WarmStart(offers, []);
        }
    }

    private static Offer OfRoot(Problem problem, PricedPart root)
    {
        var offer = new Offer { PriceBound = root.Bound };
        var (leaf, lines) = (root.ToLeaf(), root is { Tours: null, States: null } ? root.Prices.Length : 0);
        return lines == problem.InstrumentCount ? offer with { Prices = SharedPrices.Flatten(problem, leaf) }
            : lines == problem.Setups.GroupCount ? offer with { GroupPrices = SharedPrices.Flatten(problem, leaf) }
            : offer with { Leaf = leaf };
    }
}
