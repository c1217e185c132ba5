using System.Numerics;
using System.Runtime.CompilerServices;

namespace GeoCape.Core.Rules;

/// <summary>A step from a scene to one that remembers it.</summary>
/// <param name="Next">That scene.</param>
/// <param name="Setup">The setup between them.</param>
/// <param name="Barred">Its bit in the memory before the step.</param>
/// <param name="Left">The bit of the scene that is left, in the memory after it.</param>
/// <param name="Bits">For each bit before, the bit after; 0 for a scene that is forgotten.</param>
internal sealed record TourTurn(int Next, int Setup, int Barred, int Left, int[] Bits)
{
    /// <summary>By scene: its turns in a stretch, in the order of the scenes that they lead to.</summary>
    public static TourTurn[][] Of(Problem problem, Stretch stretch)
    {
        return [.. stretch.Keepers().Select((keepers, scene) => Array.ConvertAll(keepers, next => new TourTurn(
            next,
            problem.SetupBetween(scene, next),
            Bit(scene, next),
            Bit(next, scene),
            Array.ConvertAll(stretch.Remembers[scene], other => Bit(next, other)))))];

        int Bit(int scene, int other) =>
            Array.IndexOf(stretch.Remembers[scene], other) is >= 0 and var at ? 1 << at : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Carry(int memory)
    {
        var carried = Left;
        for (; memory != 0; memory &= memory - 1)
        {
            carried |= Bits[BitOperations.TrailingZeroCount(memory)];
        }

        return carried;
    }
}
