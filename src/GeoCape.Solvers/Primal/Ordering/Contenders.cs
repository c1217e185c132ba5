using System.Runtime.CompilerServices;

namespace GeoCape.Solvers.Primal.Ordering;

/// <summary>A partial schedule, as its last step from another.</summary>
/// <param name="Gain">What its pairs gain.</param>
/// <param name="Parent">The index of the partial schedule that it extends, among all that were kept.</param>
/// <param name="Time">When the step began.</param>
/// <param name="Scene">The scene observed, or −1 for none.</param>
/// <param name="Mode">The observation's mode.</param>
internal readonly record struct Step(float Gain, int Parent, int Time, short Scene, short Mode);

/// <summary>
/// The most promising steps that start in one slot. It holds more than the beam, since some are alike.
/// </summary>
internal sealed class Contenders(int width)
{
    private readonly float[] losses = new float[4 * width];
    private readonly Step[] steps = new Step[4 * width];
    private int count;

    /// <summary>A step that promises no more than this need not be offered.</summary>
    public float Threshold { get; private set; }

    public void Reset(float threshold) => (count, Threshold) = (0, threshold);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float promise, Step step)
    {
        (losses[count], steps[count]) = (-promise, step);
        if (++count == steps.Length)
        {
            Ranked();
            count /= 2;
            Threshold = -losses[count - 1];
        }
    }

    /// <summary>The steps, best first.</summary>
    public ReadOnlySpan<Step> Ranked()
    {
        losses.AsSpan(0, count).Sort(steps.AsSpan(0, count));
        return steps.AsSpan(0, count);
    }
}
