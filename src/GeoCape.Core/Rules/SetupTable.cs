using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>
/// Setup slots by group index. Groups are numbered by their first scene, and those that no positive setup names all
/// share one number.
/// </summary>
internal sealed class SetupTable
{
    private readonly Dictionary<string, int> indexOf = [];
    private readonly Dictionary<int, int>[] slotsFrom;

    public SetupTable(Instance instance)
    {
        var used = instance.Scenes.Select(scene => scene.Group ?? scene.Id).ToHashSet();
        var setups = instance.Setups
            .Where(setup => setup.Slots > 0 && used.Contains(setup.From) && used.Contains(setup.To)).ToList();
        var named = setups.Select(setup => setup.From).Concat(setups.Select(setup => setup.To)).ToHashSet();
        var (count, rest) = (0, -1);
        foreach (var group in instance.Scenes.Select(scene => scene.Group ?? scene.Id).Distinct())
        {
            indexOf[group] = named.Contains(group) ? count++ : rest = rest < 0 ? count++ : rest;
        }

        slotsFrom = [.. Enumerable.Range(0, Math.Max(1, count)).Select(_ => new Dictionary<int, int>())];
        foreach (var setup in setups)
        {
            slotsFrom[indexOf[setup.From]][indexOf[setup.To]] = setup.Slots;
            Longest = Math.Max(Longest, setup.Slots);
        }
    }

    /// <summary>1 where there are no setups.</summary>
    public int GroupCount => slotsFrom.Length;

    /// <summary>0 where there are no setups.</summary>
    public int Longest { get; }

    public int this[int from, int to] => Longest > 0 && slotsFrom[from].TryGetValue(to, out var slots) ? slots : 0;

    public int GroupOf(Scene scene) => indexOf[scene.Group ?? scene.Id];

    /// <summary>The positive setups after a group, by the group that follows.</summary>
    public Dictionary<int, int> After(int group) => slotsFrom[group];

    /// <summary>By group: the least of its setups towards any group.</summary>
    public int[] Tails(SceneRules[] scenes)
    {
        var tails = new int[GroupCount];
        foreach (var members in Longest > 0 ? scenes.GroupBy(scene => scene.Group) : [])
        {
            // A scene alone in its group can only follow itself after its minimum separation.
            var alone = members.Count() == 1 ? members.First() : null;
            var rest = alone is null ? 0 : alone.Gain.MinSeparation - alone.Modes.Max(mode => mode.Duration);
            var tail = Math.Min(Longest, Math.Max(rest, this[members.Key, members.Key]));
            for (var next = 0; next < tails.Length && tail > 0; next++)
            {
                tail = next == members.Key ? tail : Math.Min(tail, this[members.Key, next]);
            }

            tails[members.Key] = tail;
        }

        return tails;
    }
}
