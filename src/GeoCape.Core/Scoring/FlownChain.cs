using GeoCape.Core.Chains;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Scoring;

/// <summary>Chooses those of a scene's flown observations that together earn the most on the true day.</summary>
internal static class FlownChain
{
    /// <summary>Far more than a day's requests for one scene lead to. Past it, the poorest are dropped.</summary>
    private const int MostLabels = 5_000;

    /// <param name="day">The day as it turned out.</param>
    /// <param name="scene">Which scene.</param>
    /// <param name="flown">Its observations, which keep the setups and the budgets.</param>
    public static Placement[] Best(Problem day, int scene, IEnumerable<Placement> flown)
    {
        var candidates = Candidates.Among(day, scene, flown);
        var best = new ChainChoice(candidates, seen => ChangeCost(day, seen)).Best();
        Placement[] all = [.. Enumerable.Range(0, candidates.All.Length).Select(candidates.PlacementOf)];
        RequestRules[] requests = [.. day.RequestsOf[scene].Select(request => day.Requests[request])];
        return Array.TrueForAll(
            requests, one => best.Count(one.IsServedBy) >= Math.Min(one.Visits, all.Count(one.IsServedBy)))
            ? best
            : BestWith(day, requests, all);
    }

    private static double ChangeCost(Problem day, Placement seen) =>
        day.Changes is { } changes ? (changes.Holds(seen) ? -changes.Cost : changes.Cost) : 0;

    /// <summary>
    /// Passing over a poor observation can join a better pair but miss a request. So this keeps the best chain for each
    /// last observation, count, and tally of missing visits.
    /// </summary>
    private static Placement[] BestWith(Problem day, RequestRules[] requests, Placement[] all)
    {
        var scene = day.Scenes[all[0].Scene];
        List<Label> labels = [new([], Array.ConvertAll(requests, request => request.Visits), 0)];
        foreach (var next in all)
        {
            var extended = labels.Where(label => label.Chain.Length < scene.MaxVisits && MayFollow(label, next))
                .Select(label => Extend(label, next));
            labels =
            [
                .. extended.OrderByDescending(label => label.Gain)
                    .DistinctBy(label => (Math.Min(label.Chain.Length, scene.Counts), string.Join(',', label.Missing)))
                    .Concat(scene.Fixed.Contains(next) ? [] : labels)
                    .OrderByDescending(label => label.Gain).Take(MostLabels),
            ];
        }

        return labels is [var best, ..] ? best.Chain : scene.Fixed;

        bool MayFollow(Label label, Placement next) =>
            label.Chain is not [.., var last] || next.Slot - last.Slot >= day.Nearest(next.Scene, last.Mode, next.Mode);

        Label Extend(Label label, Placement next)
        {
            int[] missing = [.. label.Missing];
            var gain = label.Gain + scene.VisitGain(next, label.Chain.Length) - ChangeCost(day, next)
                + (label.Chain is [.., var last] ? scene.PairGain(last, next) : 0);
            for (var at = 0; at < missing.Length; at++)
            {
                if (missing[at] > 0 && requests[at].IsServedBy(next))
                {
                    (missing[at], gain) = (missing[at] - 1, gain + requests[at].Penalty);
                }
            }

            return new Label([.. label.Chain, next], missing, gain);
        }
    }

    /// <summary>A chain, and its gain with the penalties that it saves.</summary>
    private sealed record Label(Placement[] Chain, int[] Missing, double Gain);
}
