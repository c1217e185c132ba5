using System.Runtime.CompilerServices;
using GeoCape.Core.Proofs;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Smoothing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Tours;

/// <summary>
/// The smoothed bound of some tours and the chains. Each tour has a price for every start, one tour's after another's,
/// and the chains pay the sum. The rows that are not slots keep the prices that they are given.
/// </summary>
internal sealed class TourDual : ISmoothedDual
{
    /// <summary>A start's price moves as if at least this share of the paths held it.</summary>
    private const double LeastUse = 1e-3;

    /// <summary>An arc that paths take less often is left out.</summary>
    private const double UsualRare = 1e-9;
    private const double LeastStiffness = 5e-4;
    private const double MostChainArcs = 6e6;
    private const int MostScenes = 300;
    private const long MostStarts = 150_000;

    private readonly StartIndex index;
    private readonly float[] rowPrices;
    private readonly double rowEarnings;
    private readonly ConditionalWeakTable<Track, Network> networks = [];
    private readonly LikelyPaths[] likely;
    private readonly Workspace room = new();
    private readonly int starts;
    private readonly double[] centre;
    private readonly double[] moved;
    private readonly double[] line;
    private readonly double[] uses;
    private double temperature;
    private double stiffness = LeastStiffness;
    private double rare = UsualRare;

    /// <param name="index">Of a space that it <see cref="Suits"/>.</param>
    /// <param name="tours">At least one.</param>
    /// <param name="rowPrices">By cell; those of the slots play no part.</param>
    public TourDual(StartIndex index, TourNetwork[] tours, float[] rowPrices)
    {
        var (space, parameters) = (index.Space, index.Space.Parameters);
        (this.index, Tours, this.rowPrices, starts) = (index, tours, space.Usable(rowPrices), index.All.Length);
        rowEarnings = space.Limits.Select((limit, row) => limit * this.rowPrices[space.Timeline.SlotCells + row]).Sum();
        likely = [.. Enumerable.Range(0, tours.Length + space.Tracks.Length).Select(_ => new LikelyPaths())];
        (centre, moved, line, uses) = (new double[Size], new double[Size], new double[starts], new double[starts]);
        Settings = new SmoothingSettings(parameters.TourSteps, 4, 3 * Chill, parameters.TourCooling, IsNewton: false);
    }

    public TourNetwork[] Tours { get; }

    public int Size => Tours.Length * starts;

    public SmoothingSettings Settings { get; }

    public double Warm => 0.2;

    public double Imbalance { get; private set; }

    /// <summary>
    /// Each tour adds its own blur to the bound, so several are kept this much colder than the chains.
    /// </summary>
    public double Chill => Math.Pow(Tours.Length, -0.75);

    /// <summary>How often each free start is made, at the prices evaluated last.</summary>
    public IEnumerable<(Placement Start, double Share)> Shares => index.All.Zip(uses).Skip(1);

    public static bool Suits(SearchSpace space) => space.Tracks.Length > 0 && space.Timeline.Instruments == 1
        && space.Problem.Scenes.Length <= MostScenes
        && space.Problem.Scenes.Sum(scene => (long)scene.Modes.Length) * space.Problem.Slots <= 8 * MostStarts
        && space.Tracks.Sum(track => (long)track.Length * track.Rules.Modes) <= MostStarts
        && space.Tracks.Sum(ChainNetwork.Size) <= MostChainArcs;

    /// <summary>Prices by slot say too little of what a tour can earn, so every start begins alike.</summary>
    public double[] Start(float[] guess) =>
        [.. Enumerable.Range(0, Size).Select(at => at % starts == Network.NoStart ? 0 : 0.5 / Tours.Length)];

    public void Centre(SearchSpace space, double[] prices, double temperature, double caution)
    {
        // Once arcs that were left out have mattered, they are likely to at the next temperatures too.
        rare = caution * LeastStiffness > stiffness ? rare / 1e4
            : temperature != this.temperature ? Math.Min(UsualRare, 100 * rare)
            : rare;
        (this.temperature, stiffness) = (temperature, caution * LeastStiffness);
        prices.CopyTo(centre, 0);
        SetLineToCosts(prices);
        foreach (var (at, network) in Networks(space).Index())
        {
            var own = at < Tours.Length ? Chill * temperature : temperature;
            likely[at].Choose(network, PricesOf(at, prices), own, rare, room);
        }
    }

    public void Prepare(double[] gradient)
    {
    }

    public double Evaluate(double[] point, double[] gradient)
    {
        var (tours, cold) = (Tours.Length, Chill * temperature);
        point.CopyTo(moved, 0);
        Vectors.Add(moved, -1, centre);
        var value = rowEarnings + (stiffness / cold * Vectors.Dot(moved, moved) / 2);
        SetLineToCosts(moved);
        Vectors.Exp(line, 1 / temperature);
        Array.Clear(uses);
        for (var chain = tours; chain < likely.Length; chain++)
        {
            value += likely[chain].Evaluate(line, uses, room);
        }

        Imbalance = index.Space.Parameters.TourImbalance * tours * Vectors.Sizes(uses.AsSpan(1)).Sum;
        Array.Clear(gradient);
        for (var tour = 0; tour < tours; tour++)
        {
            var own = gradient.AsSpan(tour * starts, starts);
            Vectors.Add(own, -1, uses);
            moved.AsSpan(tour * starts, starts).CopyTo(line);
            Vectors.Exp(line, 1 / cold);
            value += likely[tour].Evaluate(line, own, room);
            own[Network.NoStart] = 0;
        }

        // From here on the uses are the mean over the chains and each tour.
        for (var tour = 0; tour < tours; tour++)
        {
            Vectors.Add(uses, 1.0 / (tours + 1), gradient.AsSpan(tour * starts, starts));
        }

        Vectors.Add(gradient, stiffness / cold, moved);
        return value;
    }

    /// <summary>Inverts the second derivatives as they would be if each start were on its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Precondition(double[] direction)
    {
        var (cold, shared) = (Chill * temperature, 1 / (Tours.Length + (1 / Chill)));
        SetLineToCosts(direction);
        for (var tour = 0; tour < Tours.Length; tour++)
        {
            var own = direction.AsSpan(tour * starts, starts);
            for (var start = 0; start < own.Length; start++)
            {
                own[start] = (own[start] + (shared * line[start])) * cold / (Math.Abs(uses[start]) + LeastUse);
            }
        }
    }

    public double Exact(SearchSpace space, double[] prices)
    {
        SetLineToCosts(prices);
        var sum = rowEarnings;
        foreach (var (at, network) in Networks(space).Index())
        {
            room.Fit(network);
            sum += network.Best(PricesOf(at, prices), room.Forward);
        }

        return sum;
    }

    public ProofNode ToLeaf(SearchSpace space, double[] prices, double precision)
    {
        var round = PriceVector.Rounding(precision);
        return new ProofNode
        {
            Prices = [[]],
            RowPrices = PriceVector.OfRows(space, rowPrices),
            Tours = [.. Tours.Select((tour, at) => new Tour(tour.Stretches, BySceneAndMode(at)))],
        };

        double[][] BySceneAndMode(int tour)
        {
            var lines =
                Array.ConvertAll(space.Problem.Scenes, scene => Array.ConvertAll(scene.Modes, _ => new List<double>()));
            for (var start = 1; start < starts; start++)
            {
                var (scene, slot, mode) = index.All[start];
                lines[scene][mode].AddRange(Enumerable.Repeat(0.0, slot - lines[scene][mode].Count));
                lines[scene][mode].Add(round(prices[(tour * starts) + start] * space.Scale));
            }

            return [.. lines.SelectMany(modes => modes).Select(bySlot => bySlot.ToArray())];
        }
    }

    /// <summary>The tours, and then the chains of each track.</summary>
    private IEnumerable<Network> Networks(SearchSpace space) => Tours.Select(tour => tour.Network).Concat(
        space.Tracks.Select(track => networks.GetValue(track, key =>
            ChainNetwork.Of(key, (slot, mode) => index.NumberOf(key.Scene, slot, mode), rowPrices))));

    private ReadOnlySpan<double> PricesOf(int network, double[] prices) =>
        network < Tours.Length ? prices.AsSpan(network * starts, starts) : line;

    /// <summary>What the chains earn at each start: the negative of the sum of its prices.</summary>
    private void SetLineToCosts(double[] prices)
    {
        Work.Spend(8.0 * prices.Length);
        Array.Clear(line);
        for (var tour = 0; tour < Tours.Length; tour++)
        {
            Vectors.Add(line, -1, prices.AsSpan(tour * starts, starts));
        }
    }
}
