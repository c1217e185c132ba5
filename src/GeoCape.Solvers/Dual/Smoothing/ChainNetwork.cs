using System.Runtime.CompilerServices;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Smoothing;

/// <summary>A track's chains as paths, with a layer for each count of observations that it must tell apart.</summary>
internal sealed class ChainNetwork
{
    private readonly Track track;
    private readonly float[]? rowPrices;

    /// <summary>By layer and node of the track; −1 where no chain gets there.</summary>
    private readonly int[][] nodes;

    /// <summary>By count, from 0: where the chains meet whose latest observation is out of reach.</summary>
    private readonly int[] distant;

    /// <summary>The offset of the latest pin, which no chain passes over.</summary>
    private int floor = -1;

    private ChainNetwork(Track track, float[]? rowPrices)
    {
        this.rowPrices = rowPrices;
        (this.track, distant) = (track, [0, .. Enumerable.Repeat(-1, track.Grades.Counts)]);
        nodes = [.. distant.Skip(1).Select(_ => Enumerable.Repeat(-1, track.Mask.Length).ToArray())];
    }

    private Network Network { get; } = new(hasGains: true);

    /// <param name="track">The track.</param>
    /// <param name="startOf">By slot and mode: the number under which a free node is priced.</param>
    /// <param name="rowPrices">By cell: fixed prices for the rows that are not slots, to take off the gains.</param>
    public static Network Of(Track track, Func<int, int, int> startOf, float[]? rowPrices = null) =>
        new ChainNetwork(track, rowPrices).Build(startOf);

    /// <summary>The most arcs that it can have.</summary>
    public static double Size(Track track) => (track.Grades.Counts + (track.Grades.Counts > 1 ? 1.0 : 0)) * track.Length
        * track.Rules.Modes * track.Rules.Modes
            * (Math.Max(0, Math.Min(track.Rules.Reach, track.Length) - track.Rules.Nearest) + 4);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Network Build(Func<int, int, int> startOf)
    {
        var (rules, layers) = (track.Rules, nodes.Length);
        var reach = Math.Min(rules.Reach, track.Length);
        for (var offset = 0; offset <= track.Length + reach; offset++)
        {
            Interruption.Poll();
            Gather(offset - reach - 1);
            for (var mode = 0; mode < rules.Modes && offset < track.Length; mode++)
            {
                var isPin = track.IsPin(offset, mode);
                for (var layer = 0; layer < layers && (isPin || track.IsFree(offset, mode)); layer++)
                {
                    var own = isPin ? track.PinBonus : Reward(offset, mode);
                    Arrive(offset, mode, layer, own + track.Grades.Quota(layer + 1) - track.Grades.Quota(layer));
                    if (layer == layers - 1 && !track.Grades.IsLimited)
                    {
                        Arrive(offset, mode, layers, own);
                    }

                    nodes[layer][track.Node(offset, mode)] =
                        Network.AddNode(isPin ? Network.NoStart : startOf(track.First + offset, mode));
                }

                if (isPin)
                {
                    floor = offset;
                    Array.Fill(distant, -1);
                    break;
                }
            }
        }

        foreach (var end in distant.Where(node => node >= 0))
        {
            Network.AddArc(end, -track.Bonuses);
        }

        Network.AddNode();
        return Network.Finish();
    }

    private double Reward(int offset, int mode)
    {
        var reward = track.Mask[track.Node(offset, mode)] + track.VisitGain(track.Node(offset, mode));
        foreach (var term in rowPrices is null ? [] : track.Terms)
        {
            reward -= term.Holds(offset, mode) ? term.Weight * rowPrices![term.Cell] : 0;
        }

        return reward;
    }

    /// <summary>Adds the arcs to a node from the chains that have so many observations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrive(int offset, int mode, int count, double own)
    {
        if (distant[count] >= 0)
        {
            Network.AddArc(distant[count], own);
        }

        for (var from = 0; from < track.Rules.Modes && count > 0; from++)
        {
            var first = Math.Max(Math.Max(0, floor), offset - track.Rules.Reach);
            for (var earlier = first; earlier <= offset - track.Rules.Near[from]; earlier++)
            {
                if (nodes[count - 1][track.Node(earlier, from)] is >= 0 and var source)
                {
                    Network.AddArc(source, own + track.PairGain(earlier, from, offset, mode));
                }
            }
        }
    }

    /// <summary>The chains that end at an offset have just gone out of reach.</summary>
    private void Gather(int offset)
    {
        for (var layer = 0; layer < nodes.Length && offset >= Math.Max(0, floor); layer++)
        {
            var arcs = Network.Arcs;
            for (var mode = 0; mode < track.Rules.Modes; mode++)
            {
                if (nodes[layer][track.Node(offset, mode)] is >= 0 and var source)
                {
                    Network.AddArc(source);
                }
            }

            if (Network.Arcs > arcs)
            {
                if (distant[layer + 1] >= 0)
                {
                    Network.AddArc(distant[layer + 1]);
                }

                distant[layer + 1] = Network.AddNode();
            }
        }
    }
}
