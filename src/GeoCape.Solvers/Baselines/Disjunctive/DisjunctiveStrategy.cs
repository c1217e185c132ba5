using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Baselines.Disjunctive;

/// <summary>The talk's disjunctive MILP: a binary orders every two observations of scenes that share a slot.</summary>
internal sealed class DisjunctiveStrategy : TalkStrategy
{
    public override double EstimateBytes(Problem problem)
    {
        var scenes = SceneStarts.Of(problem);
        var pairs = scenes.Index().Sum(one => (double)one.Item.MostObservations * scenes.Take(one.Index)
            .Where(other => other.First <= one.Item.Last && one.Item.First <= other.Last)
            .Sum(other => other.MostObservations));
        return scenes.Sum(ObservationChain.Bytes) + HintedMilp.Bytes(pairs, 8 * pairs);
    }

    public override TalkModel Build(Problem problem, Placement[] incumbent)
    {
        // Ordering rows make a weak LP, so clause learning solves this model far sooner than HiGHS does.
        var milp = new HintedMilp(problem, incumbent, NativeEngine.CpSat);
        var chains = ObservationChain.AddAll(milp, problem);
        foreach (var (index, chain) in chains.Index())
        {
            foreach (var other in chains.Take(index).Where(other => ShareASlot(chain.Scene.Ranges, other.Scene.Ranges)))
            {
                foreach (var link in chain.Links)
                {
                    Array.ForEach(other.Links, rival => Order(milp, link, rival, problem.Slots));
                }
            }
        }

        return milp.Finish(values => [.. chains.SelectMany(chain => chain.Decode(values))]);
    }

    private static bool ShareASlot(SlotRange[] first, SlotRange[] second) =>
        !SlotRange.Subtract(first, second).SequenceEqual(first);

    /// <summary>Rows (1) and (2).</summary>
    private static void Order(HintedMilp milp, ChainLink one, ChainLink other, int horizon)
    {
        var isBefore = milp.Binary(other.HintedTime >= one.HintedTime + (one.IsHinted ? 1 : 0));
        milp.AtLeast(0, (one.Time, 1), (other.Time, -1), (other.Taken, -1), (isBefore, horizon));
        milp.AtLeast(-horizon, (other.Time, 1), (one.Time, -1), (one.Taken, -1), (isBefore, -horizon));
    }
}
