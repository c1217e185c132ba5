using GeoCape.Solvers.Engine.Space;
using GeoCape.Solvers.Rounds;

namespace GeoCape.Solvers.Strategies.Lns;

/// <summary>
/// Re-solves one part of the incumbent after another: large parts by a beam search or negotiation, and small ones
/// exactly on CP-SAT, sized so that about half of them are solved. A part's bound is no bound of the instance.
/// </summary>
internal sealed class LnsStrategy : IStrategy
{
    private const double FirstShare = 0.15;
    private const double Resizing = 1.1;

    /// <summary>CP-SAT takes one round in this many; for its time it finds much less than the others.</summary>
    private const int ExactEvery = 6;

    private static readonly NeighbourhoodKind[] Kinds = Enum.GetValues<NeighbourhoodKind>();

    public RoundOutcome Run(Round round)
    {
        var whole = round.Whole();
        if (whole.Tracks.Length == 0)
        {
            return RoundOutcome.Exhausted;
        }

        var random = new Random(round.Order.Seed);
        var walk = new Walk(round, SharedPrices.KnownOrMade(whole, round), random);
        double[] shares = round.Order.Memory.Length == Kinds.Length
            ? [.. round.Order.Memory]
            : [.. Kinds.Select(_ => FirstShare)];
        while (!round.IsOver)
        {
            var kind = random.Next(Kinds.Length);
            if (round.Order.Level % ExactEvery == ExactEvery - 1)
            {
                var isSolved = walk.Solve(
                    Neighbourhood.Around(whole, walk.Current(), Kinds[kind], shares[kind], random));
                shares[kind] = Math.Clamp(shares[kind] * (isSolved ? Resizing : 1 / Resizing), 0.001, 1);
            }
            else
            {
                var share = Math.Pow(FirstShare, random.NextDouble());
                walk.Search(Neighbourhood.Around(whole, walk.Current(), Kinds[kind], share, random));
            }
        }

        return RoundOutcome.Completed with { Memory = shares };
    }
}
