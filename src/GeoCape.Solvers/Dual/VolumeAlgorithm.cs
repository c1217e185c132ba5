using System.Numerics;
using System.Runtime.CompilerServices;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Pricing;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Dual;

/// <summary>How boldly a price search moves.</summary>
/// <param name="Step">How far a price moves for each unit of average overuse.</param>
/// <param name="Weight">The newest overuse's share in the average; less finds finer directions, more slowly.</param>
/// <param name="Patience">How many trials may fail before the step and the weight shrink.</param>
internal readonly record struct Pace(double Step, double Weight, int Patience)
{
    /// <summary>For prices that are roughly right.</summary>
    public static Pace Quick => new(0.005, 0.03, 5);
}

/// <summary>
/// Lowers the price bound by the volume algorithm: from the best prices so far it steps along a running average of
/// each cell's overuse. It works in floats, so its estimate guides the search and is never reported.
/// </summary>
internal sealed class VolumeAlgorithm
{
    private const double SmallestStep = 1e-4;
    private const double SmallestWeight = 0.001;

    /// <summary>Where gains differ hugely in size it would creep on for ever, and keep the tree waiting.</summary>
    private const int MostIterations = 20_000;

    private readonly SearchSpace space;
    private readonly Supply supply;
    private readonly double[] rowUse;
    private readonly float[] overuse;
    private readonly float[] direction;
    private float[] trial;
    private double total;
    private int misses;
    private int iterations;

    /// <param name="space">What to bound.</param>
    /// <param name="start">Prices to start from, which are not changed.</param>
    /// <param name="pace">The pace to start at.</param>
    public VolumeAlgorithm(SearchSpace space, float[] start, Pace pace)
    {
        (this.space, Latest, supply, Pace) = (space, new Chains(space.Tracks), new Supply(space), pace);
        rowUse = new double[space.Limits.Length];
        (Best, trial) = ([.. start], new float[start.Length]);
        (overuse, direction) = (new float[start.Length], new float[start.Length]);
        total = Evaluate(Best);
    }

    public float[] Best { get; private set; }

    public double Estimate => space.ToGain(total);

    public Pace Pace { get; private set; }

    public bool HasConverged => Pace.Step < SmallestStep || iterations >= MostIterations;

    /// <summary>The chains at the latest prices tried.</summary>
    public Chains Latest { get; }

    /// <summary>Whether the estimate is below a target by more than its own rounding errors.</summary>
    public bool IsBelow(double target) => Estimate < target - (1e-4 * space.Scale);

    /// <summary>Iterates until settled, until the estimate is clearly below a target, or so many times.</summary>
    public VolumeAlgorithm Run(int most, double target, Func<bool> isOver)
    {
        for (var done = 0; done < most && !HasConverged && !IsBelow(target) && !isOver(); done++)
        {
            Iterate();
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Iterate()
    {
        iterations++;
        var (step, weight) = (new Vector<float>((float)Pace.Step), new Vector<float>((float)Pace.Weight));
        for (var cell = 0; cell < trial.Length; cell += Vector<float>.Count)
        {
            var price = new Vector<float>(Best, cell) + (step * new Vector<float>(direction, cell));
            Vector.MaxNative(price, Vector<float>.Zero).CopyTo(trial, cell);
        }

        var tried = Evaluate(space.Cap(trial));
        for (var cell = 0; cell < trial.Length; cell += Vector<float>.Count)
        {
            var average = new Vector<float>(direction, cell);
            (average + (weight * (new Vector<float>(overuse, cell) - average))).CopyTo(direction, cell);
        }

        if (tried < total)
        {
            (Best, trial, total, misses) = (trial, Best, tried, 0);
            Pace = Pace with { Step = Math.Min(1, Pace.Step * 1.1) };
        }
        else if (++misses >= Pace.Patience)
        {
            misses = 0;
            Pace = Pace with { Step = Pace.Step * 0.85, Weight = Math.Max(SmallestWeight, Pace.Weight * 0.9) };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(float[] prices)
    {
        Work.Spend(1.5 * prices.Length);
        Array.Clear(rowUse);
        var sum = supply.Plan(prices);
        for (var cell = 0; cell < overuse.Length; cell += Vector<float>.Count)
        {
            (-new Vector<float>(supply.Sold, cell)).CopyTo(overuse, cell);
        }

        for (var index = 0; index < space.Tracks.Length; index++)
        {
            var track = space.Tracks[index];
            sum += Latest.Replan(index, prices);
            track.AddWeights(Latest[index], 1, rowUse);
            foreach (var observation in Latest[index])
            {
                var first = track.Cell(observation);
                for (var cell = first + track.Rules.Occupancy[observation.Mode] - 1; cell >= first; cell--)
                {
                    overuse[cell]++;
                }
            }
        }

        for (var row = 0; row < rowUse.Length; row++)
        {
            // Many observations answer to the price of a wide row at once, so it takes shorter steps.
            var limit = space.Limits[row];
            overuse[space.Timeline.SlotCells + row] = (float)((rowUse[row] - limit) / Math.Sqrt(Math.Max(1, limit)));
        }

        return sum;
    }
}
