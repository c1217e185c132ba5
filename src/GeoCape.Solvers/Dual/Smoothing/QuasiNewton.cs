using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual.Smoothing;

/// <summary>A smooth convex function to lower.</summary>
internal interface ISmooth
{
    /// <summary>Infinite where it cannot be found.</summary>
    double Evaluate(double[] point, double[] gradient);

    /// <summary>Multiplies by a guess at the inverse of the second derivatives, at the point evaluated last.</summary>
    void Precondition(double[] direction);
}

/// <summary>Limited-memory BFGS, whose memory lasts from one function to a similar one.</summary>
internal sealed class QuasiNewton(int size, double firstScale = 0.2)
{
    private const int Memory = 8;
    private const int MostTrials = 10;

    private readonly List<(double[] Step, double[] Change, double Curvature)> history = [];
    private readonly double[] direction = new double[size];
    private readonly double[] trial = new double[size];
    private readonly double[] trialGradient = new double[size];

    public double[] Gradient { get; } = new double[size];

    public void Forget() => history.Clear();

    /// <summary>The next function is like the last, in distances so many times as long.</summary>
    public void Rescale(double factor)
    {
        for (var at = 0; at < history.Count; at++)
        {
            Vectors.Scale(history[at].Step, factor);
            history[at] = history[at] with { Curvature = history[at].Curvature * factor };
        }
    }

    /// <param name="function">What to lower.</param>
    /// <param name="point">Where to start; it is moved.</param>
    /// <param name="value">The function there, with its gradient in <see cref="Gradient"/>.</param>
    /// <param name="longest">The most that one step may change a coordinate.</param>
    /// <param name="goesOn">Asked with the number of steps so far.</param>
    public double Lower(ISmooth function, double[] point, double value, double longest, Func<int, bool> goesOn)
    {
        for (var steps = 0; goesOn(steps); steps++)
        {
            Work.Spend(size * (5.0 + history.Count));
            Aim(function);
            var (slope, length) =
                (Vectors.Dot(Gradient, direction), Math.Min(1, longest / Vectors.Sizes(direction).Largest));
            var (tried, trials) = (double.PositiveInfinity, 0);
            for (; trials < MostTrials && slope > 0 && !(tried <= value - (1e-4 * length * slope)); trials++)
            {
                length *= trials > 0 ? 0.4 : 1;
                point.CopyTo(trial, 0);
                Vectors.Add(trial, -length, direction);
                tried = function.Evaluate(trial, trialGradient);
            }

            if (!(tried < value))
            {
                Forget();
                break;
            }

            Remember(-length);
            trial.CopyTo(point, 0);
            trialGradient.CopyTo(Gradient, 0);
            value = tried;
        }

        return value;
    }

    private void Aim(ISmooth function)
    {
        var (weights, scale) = (new double[history.Count], firstScale);
        Gradient.CopyTo(direction, 0);
        for (var at = history.Count - 1; at >= 0; at--)
        {
            weights[at] = Vectors.Dot(history[at].Step, direction) / history[at].Curvature;
            Vectors.Add(direction, -weights[at], history[at].Change);
        }

        if (history is [.., var (_, change, curvature)])
        {
            change.CopyTo(trial, 0);
            function.Precondition(trial);
            scale = curvature / Vectors.Dot(change, trial);
        }

        function.Precondition(direction);
        Vectors.Scale(direction, scale);
        for (var at = 0; at < history.Count; at++)
        {
            var back = Vectors.Dot(history[at].Change, direction) / history[at].Curvature;
            Vectors.Add(direction, weights[at] - back, history[at].Step);
        }
    }

    private void Remember(double length)
    {
        var (step, change, _) = history.Count == Memory ? history[0] : (new double[size], new double[size], 0);
        history.RemoveRange(0, history.Count / Memory);
        direction.CopyTo(step, 0);
        Vectors.Scale(step, length);
        trialGradient.CopyTo(change, 0);
        Vectors.Add(change, -1, Gradient);
        if (Vectors.Dot(step, change) is > 1e-18 and var curvature)
        {
            history.Add((step, change, curvature));
        }
    }
}
