using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Pricing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Newton;

/// <summary>Each track's likely chains at some prices and a temperature.</summary>
internal sealed class LikelyChains
{
    /// <summary>An arc that chains take less often is left out.</summary>
    private const double Rare = 1e-7;

    /// <summary>A reduced network has the nodes whose reduced cost is at most so many temperatures.</summary>
    private const double Width = 20;

    /// <summary>Or no more than their prices' floats can be out.</summary>
    private const double Rounding = 1e-5;

    private readonly ConditionalWeakTable<Track, Network> networks = [];
    private readonly Workspace room = new();
    private readonly ChainScores? pass;
    private readonly double[] byStart;
    private readonly double[] uses;
    private readonly GradedKernel<double> kernel;
    private readonly Placement[] chain;
    private float[] flows = [];

    public LikelyChains(SearchSpace whole)
    {
        (Rows, Paths) = (new RowIndex(whole), Array.ConvertAll(whole.Tracks, _ => new LikelyPaths()));
        Starts = new StartColumns(whole, Rows);
        (byStart, uses) = (new double[Starts.Count], new double[Starts.Count]);
        (kernel, chain) = (new(whole.Tracks), new Placement[whole.Tracks.Max(track => track.Capacity)]);
        pass = whole.Tracks.Sum(ChainNetwork.Size) > whole.Parameters.KeptArcs ? new ChainScores(whole.Tracks) : null;
    }

    public RowIndex Rows { get; }

    public StartColumns Starts { get; }

    /// <summary>By track.</summary>
    public LikelyPaths[] Paths { get; }

    public double Temperature { get; private set; }

    public void Centre(SearchSpace space, double[] prices, double temperature)
    {
        Temperature = temperature;
        Starts.Charge(prices, byStart);
        var width = (Width * temperature) + Rounding;
        var costs = new float[pass is null ? 0 : space.Timeline.Cells];
        for (var row = 0; row < prices.Length && pass is not null; row++)
        {
            costs[Rows.Cells[row]] = (float)prices[row];
        }

        for (var index = 0; index < Paths.Length; index++)
        {
            Interruption.Poll();
            var network = pass is null
                ? networks.GetValue(space.Tracks[index], track => Starts.NetworkOf(track, index))
                : Starts.NetworkOf(TrackScores.Of(space.Tracks[index], costs, pass).Within(width), index);
            Paths[index].Choose(network, byStart, temperature, Rare, room);
        }
    }

    /// <summary>Their smoothed profit near the centre; infinite where that is too far.</summary>
    /// <param name="moves">By row: how far its price is from the centre.</param>
    /// <param name="spare">By row: lowered by how often the chains use it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Profit(double[] moves, double[] spare)
    {
        Work.Spend(20.0 * uses.Length);
        Starts.Charge(moves, byStart);
        Vectors.Exp(byStart, 1 / Temperature);
        Array.Clear(uses);
        var profit = 0.0;
        foreach (var paths in Paths)
        {
            profit += paths.Evaluate(byStart, uses, room);
        }

        for (var start = 0; start < uses.Length; start++)
        {
            foreach (var (row, weight) in Starts[start])
            {
                spare[row] -= weight * uses[start];
            }
        }

        return profit;
    }

    /// <summary>What the best chains earn at prices by cell, with no temperature.</summary>
    public double BestProfit(SearchSpace space, double[] prices) => space.Tracks.Sum(track =>
    {
        Work.Spend(5 * track.Steps);
        kernel.Plan(track, prices, chain, out var profit);
        return profit;
    });

    /// <summary>By node: how often a track's chain passes it at the centre. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> Flows(int track)
    {
        var end = Paths[track].Ends;
        var arcs = Paths[track].Arcs;
        var flow = Lanes.Cleared(ref flows, end.Length);
        flow[end.Length - 1] = 1;
        for (var node = end.Length - 1; node > 0; node--)
        {
            foreach (var (source, share) in arcs[end[node - 1]..end[node]])
            {
                flow[source] += flow[node] * share;
            }
        }

        return flow;
    }
}
