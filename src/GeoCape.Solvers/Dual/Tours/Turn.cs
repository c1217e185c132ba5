using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Dual.Tours;

/// <summary>A step of a tour to a scene that remembers the one that it leaves.</summary>
/// <param name="Next">That scene.</param>
/// <param name="Setup">The setup between them.</param>
/// <param name="Barred">The bit by which the memory before the step forbids it; 0 for none.</param>
/// <param name="Places">
/// For each place in the next scene's list: the bit before, or −1 for the scene that is left.
/// </param>
internal sealed record Turn(int Next, int Setup, int Barred, int[] Places)
{
    /// <summary>By scene: its turns in a stretch, in the order of the scenes that they lead to.</summary>
    public static Turn[][] Of(Problem problem, Stretch stretch)
    {
        var turns = Array.ConvertAll(stretch.Remembers, _ => new List<Turn>());
        foreach (var (next, list) in stretch.Remembers.Index())
        {
            foreach (var scene in list)
            {
                var places = Array.ConvertAll(list, other => other == scene ? -1 : BitOf(scene, other));
                turns[scene].Add(new Turn(next, problem.SetupBetween(scene, next), BitOf(scene, next), places));
            }
        }

        return Array.ConvertAll(turns, list => list.ToArray());

        int BitOf(int scene, int other) =>
            Array.IndexOf(stretch.Remembers[scene], other) is >= 0 and var at ? 1 << at : 0;
    }

    /// <summary>The memory after the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Carry(int memory)
    {
        var carried = 0;
        for (var place = 0; place < Places.Length; place++)
        {
            carried |= (Places[place] & (memory | int.MinValue)) != 0 ? 1 << place : 0;
        }

        return carried;
    }
}
