using System.Runtime.CompilerServices;
using GeoCape.Solvers.Engine.Soft;

namespace GeoCape.Solvers.Engine.Tours;

/// <summary>
/// The bound of some tours and the chains, as a function of the tours' prices: a row by start for each tour, one after
/// another. The chains pay the sum of the rows. With soft values for the best ones, it is smooth.
/// </summary>
internal sealed class SoftBound : ISmooth
{
    /// <summary>A start's price moves as if at least this share of the paths held it.</summary>
    private const double LeastUse = 1e-3;

    private readonly Network[] networks;
    private readonly LikelyPaths[] likely;
    private readonly Workspace room;
    private readonly int tours;
    private readonly int starts;
    private readonly double[] centre;
    private readonly double[] moved;
    private readonly double[] row;
    private readonly double[] uses;
    private double temperature;

    public SoftBound(Network[] tours, Network[] chains, int starts)
    {
        (networks, this.tours, this.starts) = ([.. tours, .. chains], tours.Length, starts);
        (likely, room) = (Array.ConvertAll(networks, _ => new LikelyPaths()), new Workspace());
        Array.ForEach(networks, room.Fit);
        (centre, moved) = (new double[tours.Length * starts], new double[tours.Length * starts]);
        (row, uses) = (new double[starts], new double[starts]);
    }

    /// <summary>How firmly prices are held near the centre, away from which the likely paths are others.</summary>
    public double Stiffness { get; set; }

    /// <summary>How many observations the chains have, on average, at the prices evaluated last.</summary>
    public double Observations { get; private set; }

    /// <summary>Each tour adds its own blur to the bound, so several are kept colder than the chains.</summary>
    public double TourTemperature => temperature / Math.Pow(tours, 0.75);

    /// <summary>The bound itself, but for rounding, in the tracks' unit.</summary>
    public double Exact(double[] prices)
    {
        SetRowToCosts(prices);
        return networks.Select((network, index) => network.Best(RowOf(index, prices), room.Forward)).Sum();
    }

    /// <summary>
    /// Prepares to evaluate at a temperature, near some prices, without the arcs that are rare there.
    /// </summary>
    public void Centre(double[] prices, double temperature, double rare)
    {
        this.temperature = temperature;
        prices.CopyTo(centre, 0);
        SetRowToCosts(prices);
        foreach (var (index, network) in networks.Index())
        {
            var own = index < tours ? TourTemperature : temperature;
            likely[index].Choose(network, RowOf(index, prices), own, rare, room);
        }
    }

    public double Evaluate(double[] point, double[] gradient)
    {
        point.CopyTo(moved, 0);
        Vectors.Add(moved, -1, centre);
        var value = Stiffness / TourTemperature * Vectors.Dot(moved, moved) / 2;
        SetRowToCosts(moved);
        Vectors.Exp(row, 1 / temperature);
        Array.Clear(uses);
        for (var chain = tours; chain < likely.Length; chain++)
        {
            value += likely[chain].Evaluate(row, uses, room);
        }

        Observations = Vectors.Sizes(uses.AsSpan(1)).Sum;
        Array.Clear(gradient);
        for (var tour = 0; tour < tours; tour++)
        {
            Vectors.Add(gradient.AsSpan(tour * starts, starts), -1, uses);
        }

        for (var tour = 0; tour < tours; tour++)
        {
            var own = gradient.AsSpan(tour * starts, starts);
            moved.AsSpan(tour * starts, starts).CopyTo(row);
            Vectors.Exp(row, 1 / TourTemperature);
            value += likely[tour].Evaluate(row, own, room);
            own[Network.NoStart] = 0;
        }

        // From here on the uses are the mean over the chains and each tour.
        for (var tour = 0; tour < tours; tour++)
        {
            Vectors.Add(uses, 1.0 / (tours + 1), gradient.AsSpan(tour * starts, starts));
        }

        Vectors.Add(gradient, Stiffness / TourTemperature, moved);
        return value;
    }

    /// <summary>Inverts the second derivatives as they would be if each start were on its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Precondition(double[] direction)
    {
        var cold = TourTemperature;
        var shared = 1 / (tours + (temperature / cold));
        SetRowToCosts(direction);
        for (var tour = 0; tour < tours; tour++)
        {
            var own = direction.AsSpan(tour * starts, starts);
            for (var start = 0; start < own.Length; start++)
            {
                own[start] = (own[start] + (shared * row[start])) * cold / (Math.Abs(uses[start]) + LeastUse);
            }
        }
    }

    private ReadOnlySpan<double> RowOf(int network, double[] prices) =>
        network < tours ? prices.AsSpan(network * starts, starts) : row;

    /// <summary>What the chains earn at each start: the negative of the sum of its prices.</summary>
    private void SetRowToCosts(double[] prices)
    {
        Array.Clear(row);
        for (var tour = 0; tour < tours; tour++)
        {
            Vectors.Add(row, -1, prices.AsSpan(tour * starts, starts));
        }
    }
}
