using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Mip.ArcFlow;

/// <summary>
/// One track's network: only the arcs that lose no more than the slack, and the nodes that they join.
/// </summary>
/// <param name="track">The track.</param>
/// <param name="scores">Its scores under some prices; null keeps every arc.</param>
/// <param name="slack">The most that an arc may lose.</param>
internal sealed class TrackFlow(Track track, TrackScores? scores, double slack)
{
    private readonly SortedDictionary<(int Offset, int Mode), Node> nodes = [];

    /// <summary>
    /// The idle line: the variable of each stretch, and the last offset at which a run can start before it.
    /// </summary>
    private readonly List<(int Variable, int After)> idle = [];

    /// <summary>For a quota: a variable for each visit that it pays for.</summary>
    private readonly List<int> paidVisits = [];

    public Track Track => track;

    /// <summary>
    /// Whether an observation may stand outside a pair: it gains by itself, or it counts and must be there.
    /// </summary>
    private bool AllowsIsolated => track.Grades.PaysAlone || track.HasCharges || track.Bonuses > 0;

    public IEnumerable<(int Variable, Placement Observation)> Observations => nodes.Values
        .Where(node => !track.IsPin(node.Offset, node.Mode))
        .Select(node => (node.Variable, track.At(node.Offset, node.Mode)));

    public void AddTo(LinearModel model, double scale, int mostVariables)
    {
        AddPairs(model, scale, mostVariables);
        var stops = new List<(int Offset, int Variable, int Sign)>();
        var plain = track.Grades.IsPlain ? scores : null;
        var (bestBefore, bestAfter) = (RunningBest(plain?.Forward, 1), RunningBest(plain?.Backward, -1));
        foreach (var node in nodes.Values)
        {
            var (index, isPin) = (track.Node(node.Offset, node.Mode), track.IsPin(node.Offset, node.Mode));
            node.Variable = model.AddVariable(
                isPin && track.PinBonus > 0 ? 1 : 0, 1, isPin ? 0 : track.VisitGain(index) * scale, isInteger: true);

            // Otherwise a run starts only where a pair follows, and ends only after one.
            if ((AllowsIsolated || node.Out.Count > 0)
                && Keeps(At(bestBefore, node.Offset - track.Rules.Far - 1) + plain?.Backward[index]))
            {
                stops.Add((node.Offset, node.Enter = AddArc(model, 0), -1));
            }

            if ((AllowsIsolated || node.In.Count > 0) && Keeps(plain?.Forward[index] + At(bestAfter, Rejoins(node))))
            {
                stops.Add((Rejoins(node), node.Leave = AddArc(model, 0), 1));
            }

            Balance(model, node.Variable, node.In.Values, node.Enter);
            Balance(model, node.Variable, node.Out.Values, node.Leave);
        }

        AddIdleLine(model, stops);
        AddCounts(model, scale);
    }

    /// <summary>Sets this track's variables to a scene's observations, by slot; false when some are missing.</summary>
    public bool TrySet(IEnumerable<Placement> observations, double[] values)
    {
        var chain = observations.Where(o => track.Spans(o.Slot))
            .Select(o => (Offset: o.Slot - track.First, o.Mode)).ToArray();
        var busy = new List<(int From, int To)>();
        for (var at = 0; at < chain.Length; at++)
        {
            var isSecond = at > 0 && chain[at].Offset - chain[at - 1].Offset <= track.Rules.Far;
            var isFirst = at + 1 < chain.Length && chain[at + 1].Offset - chain[at].Offset <= track.Rules.Far;
            if (!isFirst && !isSecond && !(AllowsIsolated && nodes.ContainsKey(chain[at])))
            {
                continue;
            }

            if (!nodes.TryGetValue(chain[at], out var node))
            {
                return false;
            }

            var entry = isSecond ? node.In.GetValueOrDefault(chain[at - 1], -1) : node.Enter;
            if (entry < 0 || (!isFirst && node.Leave < 0))
            {
                return false;
            }

            values[node.Variable] = values[entry] = values[isFirst ? entry : node.Leave] = 1;
            busy.Add((node.Offset, isFirst ? chain[at + 1].Offset : Rejoins(node)));
        }

        foreach (var (variable, from) in idle)
        {
            values[variable] = busy.Exists(run => run.From <= from && from < run.To) ? 0 : 1;
        }

        paidVisits.Take(busy.Count).ToList().ForEach(variable => values[variable] = 1);
        return true;
    }

    private static int AddArc(LinearModel model, double gain) => model.AddVariable(0, 1, gain, isInteger: true);

    private static double At(double[]? best, int offset) =>
        best is not null && (uint)offset < best.Length ? best[offset] : 0;

    private static void Balance(LinearModel model, int node, IEnumerable<int> pairs, int idleArc)
    {
        model.AddTerm(node, -1);
        foreach (var arc in idleArc >= 0 ? pairs.Append(idleArc) : pairs)
        {
            model.AddTerm(arc);
        }

        model.EndRow(0, 0);
    }

    /// <summary>Where the flow is back on the idle line after a run ends at this node.</summary>
    private int Rejoins(Node node) => node.Offset + Math.Max(track.Rules.Far + 1, track.Rules.Near[node.Mode]);

    private bool Keeps(double? bestThrough) => bestThrough is null || scores!.Best - bestThrough <= slack;

    private bool IsNode(int offset, int mode) => track.IsFree(offset, mode) || track.IsPin(offset, mode);

    private void AddPairs(LinearModel model, double scale, int mostVariables)
    {
        var rules = track.Rules;
        var live = new List<(int Offset, int Mode)>();
        for (var offset = 0; offset < track.Length; offset++)
        {
            for (var mode = 0; mode < rules.Modes; mode++)
            {
                if (IsNode(offset, mode) && (scores is null || scores.ReducedCost(track.Node(offset, mode)) <= slack))
                {
                    live.Add((offset, mode));
                }
            }
        }

        for (var first = 0; first < live.Count; first++)
        {
            var from = live[first];
            Interruption.Poll();
            if (AllowsIsolated)
            {
                NodeAt(from);
            }

            for (var second = first + 1;
                second < live.Count && live[second].Offset - from.Offset <= rules.Far;
                second++)
            {
                var to = live[second];
                var gain = track.PairGain(from.Offset, from.Mode, to.Offset, to.Mode);
                if (to.Offset - from.Offset >= rules.Near[from.Mode]
                    && !(scores?.ReducedCost(
                        track.Node(from.Offset, from.Mode), track.Node(to.Offset, to.Mode), gain) > slack))
                {
                    NodeAt(from).Out[to] = NodeAt(to).In[from] = AddArc(model, Math.Max(0, gain * scale));
                }
            }

            if (model.VariableCount + nodes.Count > mostVariables)
            {
                throw new TooLargeException($"its arc-flow model has more than {mostVariables:N0} variables");
            }
        }
    }

    /// <summary>The limit on visits and the quota, as rows beside the flow.</summary>
    private void AddCounts(LinearModel model, double scale)
    {
        var grades = track.Grades;
        if (grades.IsLimited)
        {
            nodes.Values.ToList().ForEach(node => model.AddTerm(node.Variable));
            model.EndRow(double.NegativeInfinity, grades.MostVisits);
        }

        if (grades.QuotaVisits > 0)
        {
            paidVisits.AddRange(Enumerable.Range(0, Math.Min(grades.QuotaVisits, track.Capacity))
                .Select(_ => model.AddBinary(grades.QuotaValue * scale)));
            paidVisits.ForEach(variable => model.AddTerm(variable));
            nodes.Values.ToList().ForEach(node => model.AddTerm(node.Variable, -1));
            model.EndRow(double.NegativeInfinity, 0);
        }
    }

    /// <summary>Stops with no arc onto the line between them share one row, which keeps the line short.</summary>
    private void AddIdleLine(LinearModel model, List<(int Offset, int Variable, int Sign)> stops)
    {
        stops.Sort((a, b) => a.Offset != b.Offset ? a.Offset.CompareTo(b.Offset) : b.Sign.CompareTo(a.Sign));
        var lastStart = stops.FindLastIndex(stop => stop.Sign < 0);
        for (var at = 0; at <= lastStart; at++)
        {
            model.AddTerm(stops[at].Variable, stops[at].Sign);
            if (at == lastStart || (stops[at].Sign < 0 && stops[at + 1].Sign > 0))
            {
                var inflow = idle.Count == 0 ? -1 : 0;
                if (idle.Count > 0)
                {
                    model.AddTerm(idle[^1].Variable);
                }

                idle.Add((AddArc(model, 0), stops[at].Offset));
                model.AddTerm(idle[^1].Variable, -1);
                model.EndRow(inflow, inflow);
            }
        }
    }

    /// <summary>By offset: the best score of any node up to it in this direction, or 0 for no chain at all.</summary>
    private double[]? RunningBest(double[]? byNode, int direction)
    {
        if (byNode is null)
        {
            return null;
        }

        var (running, best) = (new double[track.Length], 0.0);
        for (var offset = direction > 0 ? 0 : track.Length - 1; (uint)offset < track.Length; offset += direction)
        {
            for (var mode = 0; mode < track.Rules.Modes; mode++)
            {
                best = Math.Max(best, byNode[track.Node(offset, mode)]);
            }

            running[offset] = best;
        }

        return running;
    }

    private Node NodeAt((int Offset, int Mode) key) =>
        nodes.TryGetValue(key, out var node) ? node : nodes[key] = new Node(key.Offset, key.Mode);

    private sealed record Node(int Offset, int Mode)
    {
        public int Variable { get; set; }

        public int Enter { get; set; } = -1;

        public int Leave { get; set; } = -1;

        public Dictionary<(int, int), int> In { get; } = [];

        public Dictionary<(int, int), int> Out { get; } = [];
    }
}
