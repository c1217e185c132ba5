using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Smoothing;

namespace GeoCape.Solvers.Dual.Tours;

/// <summary>Numbers the free starts of a space from 1, as the things that tours sell and chains buy.</summary>
internal sealed class StartIndex
{
    private readonly int[][] numbers;
    private readonly int[][] nexts;

    public StartIndex(SearchSpace space)
    {
        var (scenes, slots) = (space.Problem.Scenes, space.Problem.Slots);
        (Space, Slots) = (space, slots);
        All = [default, .. space.Tracks.SelectMany(track => track.FreeNodes())];
        Scenes = [.. All.Skip(1).Select(start => start.Scene).Distinct().Order()];
        (numbers, nexts) = (new int[scenes.Length][], new int[scenes.Length][]);
        Array.Fill(nexts, []);
        foreach (var scene in Scenes)
        {
            (numbers[scene], nexts[scene]) = (new int[slots * scenes[scene].Modes.Length], new int[slots]);
            Array.Fill(nexts[scene], slots);
        }

        for (var number = 1; number < All.Length; number++)
        {
            var (scene, slot, mode) = All[number];
            (numbers[scene][(mode * slots) + slot], nexts[scene][slot]) = (number, slot);
        }

        foreach (var next in nexts)
        {
            for (var slot = next.Length - 2; slot >= 0; slot--)
            {
                next[slot] = Math.Min(next[slot], next[slot + 1]);
            }
        }
    }

    public SearchSpace Space { get; }

    public int Slots { get; }

    /// <summary>By number. The first stands for <see cref="Network.NoStart"/>.</summary>
    public Placement[] All { get; }

    /// <summary>Those that have any start.</summary>
    public int[] Scenes { get; }

    /// <summary>For one of its <see cref="Scenes"/>; <see cref="Network.NoStart"/> where it is not free.</summary>
    public int NumberOf(int scene, int slot, int mode) => numbers[scene][(mode * Slots) + slot];

    /// <summary>A scene's first start from a slot on, in any mode; <see cref="Slots"/> where it has none.</summary>
    public int Next(int scene, int slot) => (uint)slot < nexts[scene].Length ? nexts[scene][slot] : Slots;
}
