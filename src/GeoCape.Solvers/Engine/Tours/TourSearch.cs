using System.Diagnostics.CodeAnalysis;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Soft;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Engine.Tours;

/// <summary>
/// Finds tours' prices: it minimises the soft bound at one temperature after another. There is a price for every start
/// and most tours tie, so a single best tour says little about the way down. The soft bound hears all of them at once.
/// Its estimate guides the search and is never reported.
/// </summary>
internal sealed class TourSearch
{
    private const double FirstTemperature = 0.2;
    private const double Cooling = 0.7;
    private const int Steps = 15;
    private const int MostRepeats = 4;

    /// <summary>It cools once tours and chains differ in no more than this share of the observations.</summary>
    private const double Agreement = 0.06;

    private const double UsualRare = 1e-9;
    private const double UsualStiffness = 5e-4;
    private const double MostChainArcs = 6e6;
    private const int MostScenes = 300;
    private const long MostStarts = 150_000;

    private readonly StartIndex starts;
    private readonly Network[] chains;
    private readonly QuasiNewton descent;
    private readonly double[] prices;
    private double[]? earlier;
    private SoftBound bound;
    private double rare = UsualRare;
    private bool isSettled;

    /// <param name="starts">Of a space that it <see cref="Suits"/>.</param>
    /// <param name="tours">At least one.</param>
    public TourSearch(StartIndex starts, TourNetwork[] tours)
    {
        this.starts = starts;
        chains = Array.ConvertAll(starts.Space.Tracks, track =>
            ChainNetwork.Of(track, (slot, mode) => starts.NumberOf(track.Scene, slot, mode)));
        prices = [.. tours.SelectMany(
            _ => starts.All.Select((_, start) => start == Network.NoStart ? 0 : 0.5 / tours.Length))];
        descent = new QuasiNewton(prices.Length);
        Use(tours);
    }

    public TourNetwork[] Tours { get; private set; }

    /// <summary>In the tracks' unit: that of the latest prices.</summary>
    public double Temperature { get; private set; } = FirstTemperature;

    /// <summary>The latest, in a row by start for each tour.</summary>
    public ReadOnlySpan<double> Prices => prices;

    /// <summary>The bound of the latest prices, but for rounding.</summary>
    public double Estimate => starts.Space.ToGain(bound.Exact(prices));

    public static bool Suits(SearchSpace space) => space.Tracks.Length > 0
        && space.Problem.Scenes.Length <= MostScenes
        && space.Problem.Scenes.Sum(scene => (long)scene.Modes.Length) * space.Problem.Slots <= 8 * MostStarts
        && space.Tracks.Sum(track => (long)track.Length * track.Rules.Modes) <= MostStarts
        && space.Tracks.Sum(ChainNetwork.Size) <= MostChainArcs;

    /// <summary>Goes on with as many other tours.</summary>
    [MemberNotNull(nameof(Tours), nameof(bound))]
    public void Use(TourNetwork[] tours)
    {
        bound = new([.. tours.Select(tour => tour.Network)], chains, starts.All.Length);
        (Tours, earlier, isSettled) = (tours, null, false);
    }

    /// <summary>Settles the prices at the next temperature; for new tours, at the same one first.</summary>
    /// <param name="isOver">Ends it at once.</param>
    /// <param name="isHurried">Ends it after two series of steps, even if the prices have not settled.</param>
    public void Advance(Func<bool> isOver, Func<bool>? isHurried = null)
    {
        if (isSettled)
        {
            // The best prices move almost in a straight line with the temperature.
            double[] latest = [.. prices];
            Vectors.Add(prices, 0.7 * Cooling, latest);
            Vectors.Add(prices, -0.7 * Cooling, earlier ?? latest);
            (earlier, Temperature) = (latest, Temperature * Cooling);
            descent.Rescale(Cooling);
        }

        var (start, lowest) = (new double[prices.Length], double.PositiveInfinity);
        (bound.Stiffness, isSettled) = (UsualStiffness, true);
        for (var repeat = 0; repeat < MostRepeats * (earlier is null ? 3 : 1) && !isOver(); repeat++)
        {
            bound.Centre(prices, Temperature, rare);
            var value = bound.Evaluate(prices, descent.Gradient);
            if (value > lowest)
            {
                // The prices went where the arcs that were left out matter. Go back, keep more arcs, and stay nearer.
                start.CopyTo(prices, 0);
                (rare, bound.Stiffness, lowest) = (rare / 1e4, 4 * bound.Stiffness, double.PositiveInfinity);
                descent.Forget();
                continue;
            }

            prices.CopyTo(start, 0);
            lowest = value;
            descent.Lower(bound, prices, value, 3 * bound.TourTemperature, steps => steps < Steps && !isOver());
            if (Vectors.Sizes(descent.Gradient).Sum <= Agreement * Tours.Length * bound.Observations
                || (repeat > 0 && isHurried?.Invoke() == true))
            {
                rare = Math.Min(UsualRare, 100 * rare);
                return;
            }
        }
    }

    /// <summary>The latest prices as gains, with no more digits than the temperature gives meaning to.</summary>
    public Tour[] ToTours()
    {
        var (space, count) = (starts.Space, starts.All.Length);
        var power = Math.Pow(10, Math.Ceiling(-Math.Log10(bound.TourTemperature * space.Scale / 4)));
        return [.. Tours.Select((tour, index) =>
        {
            var rows =
                Array.ConvertAll(space.Problem.Scenes, scene => Array.ConvertAll(scene.Modes, _ => new List<double>()));
            for (var start = 1; start < count; start++)
            {
                var (row, price) = (rows[starts.All[start].Scene][starts.All[start].Mode],
                    prices[(index * count) + start] * space.Scale);
                row.AddRange(Enumerable.Repeat(0.0, starts.All[start].Slot - row.Count));
                row.Add(power <= 1e22 ? Math.Round(price * power) / power : price);
            }

            return new Tour(tour.Stretches, [.. rows.SelectMany(modes => modes).Select(row => row.ToArray())]);
        })];
    }
}
