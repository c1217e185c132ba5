namespace GeoCape.Solvers.Dual.Smoothing;

/// <summary>Room to work on some networks, one at a time.</summary>
internal sealed class Workspace
{
    public double[] Forward { get; private set; } = [];

    public double[] Backward { get; private set; } = [];

    public int[] Places { get; private set; } = [];

    public int[] Ends { get; private set; } = [];

    public (int Source, float Share)[] Arcs { get; private set; } = [];

    public void Fit(Network network)
    {
        if (Forward.Length < network.Nodes)
        {
            var nodes = network.Nodes + (network.Nodes / 8);
            (Forward, Backward, Places, Ends) = (new double[nodes], new double[nodes], new int[nodes], new int[nodes]);
        }

        Arcs = Arcs.Length > network.Arcs ? Arcs : new (int, float)[network.Arcs + (network.Arcs / 8) + 1];
    }
}
