using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>Setup slots by group index. Groups that no positive setup names all share one index.</summary>
internal sealed class SetupTable
{
    private readonly Dictionary<string, int> indexOf = [];
    private readonly Dictionary<(int From, int To), int> slots = [];

    public SetupTable(Instance instance)
    {
        var used = instance.Scenes.Select(scene => scene.Group ?? scene.Id).ToHashSet();
        foreach (var setup in instance.Setups)
        {
            if (setup.Slots > 0 && used.Contains(setup.From) && used.Contains(setup.To))
            {
                indexOf.TryAdd(setup.From, indexOf.Count);
                indexOf.TryAdd(setup.To, indexOf.Count);
                slots[(indexOf[setup.From], indexOf[setup.To])] = setup.Slots;
                Longest = Math.Max(Longest, setup.Slots);
            }
        }

        GroupCount = Math.Max(1, indexOf.Count + (used.Count > indexOf.Count ? 1 : 0));
    }

    /// <summary>1 where there are no setups.</summary>
    public int GroupCount { get; }

    /// <summary>0 where there are no setups.</summary>
    public int Longest { get; }

    public int this[int from, int to] => Longest == 0 ? 0 : slots.GetValueOrDefault((from, to));

    public int GroupOf(Scene scene) => indexOf.GetValueOrDefault(scene.Group ?? scene.Id, indexOf.Count);
}
