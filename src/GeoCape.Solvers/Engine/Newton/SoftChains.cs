using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Kernel;
using GeoCape.Solvers.Engine.Pricing;
using GeoCape.Solvers.Engine.Soft;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Newton;

/// <summary>Each track's likely chains at some prices and a temperature.</summary>
internal sealed class SoftChains
{
    /// <summary>An arc that chains take less often is left out.</summary>
    private const double Rare = 1e-7;

    /// <summary>Up to so many arcs, each track keeps its whole network. Above it, one is made for the prices.</summary>
    private const double FewArcs = 4e5;

    /// <summary>That one has the nodes whose best chain loses no more than so many temperatures.</summary>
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

    public SoftChains(SearchSpace whole)
    {
        (Rows, Paths) = (new PriceRows(whole), Array.ConvertAll(whole.Tracks, _ => new LikelyPaths()));
        (byStart, uses) = (new double[Rows.Runs.Length], new double[Rows.Runs.Length]);
        (kernel, chain) = (new(whole.Tracks), new Placement[whole.Tracks.Max(track => track.Capacity)]);
        pass = whole.Tracks.Sum(ChainNetwork.Size) > FewArcs ? new ChainScores(whole.Tracks) : null;
    }

    public PriceRows Rows { get; }

    /// <summary>By track.</summary>
    public LikelyPaths[] Paths { get; }

    public double Temperature { get; private set; }

    public void Centre(SearchSpace space, double[] prices, double temperature)
    {
        Temperature = temperature;
        Rows.Charge(prices, byStart);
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
                ? networks.GetValue(space.Tracks[index], Rows.NetworkOf)
                : Rows.NetworkOf(TrackScores.Of(space.Tracks[index], costs, pass).Within(width));
            Paths[index].Choose(network, byStart, temperature, Rare, room);
        }
    }

    /// <summary>Their soft profit near the centre; infinite where that is too far.</summary>
    /// <param name="moves">By row: how far its price is from the centre.</param>
    /// <param name="spare">By row: lowered by how often the chains use it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Profit(double[] moves, double[] spare)
    {
        Rows.Charge(moves, byStart);
        Vectors.Exp(byStart, 1 / Temperature);
        Array.Clear(uses);
        var profit = 0.0;
        foreach (var paths in Paths)
        {
            profit += paths.Evaluate(byStart, uses, room);
        }

        for (var start = 0; start < uses.Length; start++)
        {
            for (var (row, end) = Rows.Runs[start]; row < end; row++)
            {
                spare[row] -= uses[start];
            }
        }

        return profit;
    }

    /// <summary>What the best chains earn at prices by cell, with no temperature.</summary>
    public double BestProfit(SearchSpace space, double[] prices) => space.Tracks.Sum(track =>
    {
        Interruption.Poll();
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
