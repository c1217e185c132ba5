using GeoCape.Solvers.Decomposition;

namespace GeoCape.Solvers.Dual.Smoothing;

/// <summary>Prices, which may lie outside their ranges, and their smoothed bound as a gain.</summary>
internal sealed record SmoothedPrices(double[] Prices, double Temperature, double Bound);

/// <summary>
/// Minimises a smoothed bound at one temperature, by quasi-Newton steps from one centre after another.
/// </summary>
/// <param name="dual">The bound.</param>
/// <param name="isOver">Ends any solve at once.</param>
internal sealed class SmoothedSolver(ISmoothedDual dual, Func<bool> isOver)
{
    /// <summary>In temperatures: how far a price can go before the likely arcs are others.</summary>
    private const double Nearby = 3;

    private readonly QuasiNewton descent = new(dual.Size, firstScale: dual.Settings.IsNewton ? 1 : 0.2);
    private double lastTemperature = 1;
    private bool isFirst = true;

    public ISmoothedDual Dual => dual;

    public bool IsOver => isOver();

    /// <summary>Asked after two centres; true accepts prices that have not converged.</summary>
    public Func<bool> IsHurried { get; set; } = () => false;

    private double Imbalance => Vectors.Sizes(descent.Gradient).Sum;

    /// <summary>Moves some prices until supply and use agree.</summary>
    /// <param name="space">The whole, or a part of it.</param>
    /// <param name="start">Prices, which are not changed.</param>
    /// <param name="temperature">In the tracks' unit.</param>
    /// <param name="enough">A smoothed bound below this ends it too.</param>
    /// <param name="haste">So many times the usual imbalance will do.</param>
    public SmoothedPrices Minimise(
        SearchSpace space,
        double[] start,
        double temperature,
        double enough = double.NegativeInfinity,
        double haste = 1)
    {
        var (steps, mostCentres, longestStep, _, isNewton) = dual.Settings;
        var (lowest, caution) = (double.PositiveInfinity, 1.0);

        // Without second derivatives, first prices take long to converge.
        mostCentres *= isFirst && !isNewton ? 3 : 1;
        isFirst = false;
        double[] prices = [.. start], best = [.. start];
        descent.Rescale(temperature / lastTemperature);
        lastTemperature = temperature;
        for (var centres = 1; ; centres++)
        {
            dual.Centre(space, prices, temperature, caution);
            var value = dual.Evaluate(prices, descent.Gradient);
            var isLast = centres >= mostCentres || (centres > 1 && IsHurried());
            if (!(value <= lowest + (1e-3 * temperature)))
            {
                if (isLast || isOver())
                {
                    return new SmoothedPrices(best, temperature, space.ToGain(lowest));
                }

                // They went where the arcs that were left out matter, so they go back, or most of the way.
                Vectors.Scale(prices, isNewton ? 0.25 : 0);
                Vectors.Add(prices, isNewton ? 0.75 : 1, best);
                lowest = isNewton ? lowest : double.PositiveInfinity;
                descent.Forget();
                caution *= isNewton ? 8 : 4;
                continue;
            }

            prices.CopyTo(best, 0);
            (lowest, caution) = (value, isNewton ? Math.Max(1, caution / 2) : caution);
            var tolerance = haste * dual.Imbalance;
            if ((isNewton && (Imbalance < tolerance || isLast)) || space.ToGain(value) < enough || isOver())
            {
                return new SmoothedPrices(best, temperature, space.ToGain(value));
            }

            if (isNewton)
            {
                descent.Forget();
            }

            dual.Prepare(descent.Gradient);
            value = descent.Lower(dual, prices, value, longestStep * temperature, done =>
                done < steps && (isNewton ? Imbalance > tolerance / 2 : !isOver()));
            if ((Imbalance < tolerance || isLast) && (!isNewton || Distance(prices, best) < Nearby * temperature))
            {
                return new SmoothedPrices(prices, temperature, space.ToGain(value));
            }
        }
    }

    private static double Distance(double[] one, double[] other)
    {
        double[] apart = [.. one];
        Vectors.Add(apart, -1, other);
        return Vectors.Sizes(apart).Largest;
    }
}
