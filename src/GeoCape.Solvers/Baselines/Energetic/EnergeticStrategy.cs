using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Baselines.Disjunctive;
using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Baselines.Energetic;

/// <summary>
/// The disjunctive MILP with its ordering rows replaced: the day is cut into stretches, and none holds more
/// observations than it has usable slots. Observations may then coincide, so this gives only a bound.
/// </summary>
internal sealed class EnergeticStrategy : TalkStrategy
{
    private const int MostStretches = 64;

    public override double EstimateBytes(Problem problem)
    {
        var scenes = SceneStarts.Of(problem);
        var length = StretchLength(problem, scenes);
        var memberships = scenes.Sum(scene => scene.MostObservations * (((scene.Last - scene.First) / length) + 2.0));
        return scenes.Sum(ObservationChain.Bytes) + HintedMilp.Bytes(memberships, 5 * memberships);
    }

    public override TalkModel Build(Problem problem, Placement[] incumbent)
    {
        var milp = new HintedMilp(problem, incumbent, NativeEngine.Highs);
        var chains = ObservationChain.AddAll(milp, problem);
        var length = StretchLength(problem, chains.Select(chain => chain.Scene));
        var members =
            chains.SelectMany(chain => Locate(milp, chain, length)).ToLookup(one => one.Stretch, one => one.Binary);
        var usable = SlotRange.Merge(chains.SelectMany(chain => chain.Scene.Ranges))
            .SelectMany(range => Enumerable.Range(range.First, range.Length));
        foreach (var (stretch, slots) in usable.CountBy(slot => slot / length))
        {
            milp.Limit(slots, [.. members[stretch]]);
        }

        return milp.Finish(decode: null);
    }

    /// <summary>Within the shortest separation a scene is observed at most once, which keeps the LP tight.</summary>
    private static int StretchLength(Problem problem, IEnumerable<SceneStarts> scenes) => Math.Max(
        scenes.Select(scene => scene.Rules.Gain.MinSeparation).Append(problem.Slots).Min(),
        (problem.Slots / MostStretches) + 1);

    /// <summary>Puts each taken observation of a scene in the stretch that holds its time.</summary>
    private static List<(int Stretch, int Binary)> Locate(HintedMilp milp, ObservationChain chain, int length)
    {
        var scene = chain.Scene;
        var parts = scene.Slots.GroupBy(slot => slot / length,
            (stretch, slots) => (Stretch: stretch, First: slots.First(), Last: slots.Last())).ToList();
        var members = new List<(int Stretch, int Binary)>();
        foreach (var (link, earliest) in chain.Links.Zip(scene.EarliestStarts()))
        {
            var choices = parts.Where(part => part.Last >= earliest)
                .Select(part => (Part: part,
                    Binary: milp.Binary(link.IsHinted && link.HintedTime / length == part.Stretch)))
                .ToList();
            milp.Exactly(0, [(link.Taken, -1), .. choices.Select(choice => (choice.Binary, 1.0))]);
            milp.AtLeast(
                scene.First,
                [(link.Time, 1), .. choices.Select(one => (one.Binary, (double)scene.First - one.Part.First))]);
            milp.AtMost(
                scene.Last,
                [(link.Time, 1), .. choices.Select(one => (one.Binary, (double)scene.Last - one.Part.Last))]);
            members.AddRange(choices.Select(choice => (choice.Part.Stretch, choice.Binary)));
        }

        var byStretch = members.ToLookup(one => one.Stretch, one => one.Binary);
        foreach (var (stretch, first, last) in parts)
        {
            milp.Limit(((last - first) / scene.Rules.Gain.MinSeparation) + 1, [.. byStretch[stretch]]);
        }

        return members;
    }
}
