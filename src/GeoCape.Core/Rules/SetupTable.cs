using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>
/// Setup slots by group index. A group belongs to one instrument, and every instrument has at least one. They are
/// numbered by instrument and then by their first scene; those that no positive setup names share one number.
/// </summary>
internal sealed class SetupTable
{
    /// <summary>By instrument and scene; -1 where the scene has no mode on it.</summary>
    private readonly int[][] groupOf;
    private readonly int[] firstGroup;
    private readonly List<int> instrumentOf = [];
    private readonly List<Dictionary<int, int>> slotsFrom = [];
    private readonly int[] longestOn;

    /// <param name="instance">A valid instance.</param>
    /// <param name="instruments">By scene and mode.</param>
    public SetupTable(Instance instance, int[][] instruments)
    {
        var count = Math.Max(1, instance.Instruments.Count);
        (groupOf, firstGroup, longestOn) = (new int[count][], new int[count + 1], new int[count]);
        var names = new Dictionary<string, int>();
        foreach (var scene in instance.Scenes)
        {
            names.TryAdd(scene.Group ?? scene.Id, names.Count);
        }

        var entries = instance.Setups.ToLookup(
            setup => setup.Instrument,
            setup => new Entry(
                names.GetValueOrDefault(setup.From, -1), names.GetValueOrDefault(setup.To, -1), setup.Slots));
        for (var instrument = 0; instrument < count; instrument++)
        {
            var own = instance.Instruments.Count > 0 ? entries[instance.Instruments[instrument].Id] : [];
            var replaced = own.Select(entry => (entry.From, entry.To)).ToHashSet();
            int[] nameOf =
            [
                .. instance.Scenes.Select((scene, index) =>
                    instruments[index].Contains(instrument) ? names[scene.Group ?? scene.Id] : -1),
            ];
            Add(instrument, nameOf, entries[null].Where(one => !replaced.Contains((one.From, one.To))).Concat(own));
        }

        Longest = longestOn.Max();
    }

    /// <summary>The number of instruments where there are no setups.</summary>
    public int GroupCount => slotsFrom.Count;

    /// <summary>0 where there are no setups.</summary>
    public int Longest { get; }

    /// <summary>0 between groups of different instruments.</summary>
    public int this[int from, int to] => Longest > 0 && slotsFrom[from].TryGetValue(to, out var slots) ? slots : 0;

    /// <summary>A scene's group on an instrument; -1 where it has no mode there.</summary>
    public int GroupOf(int scene, int instrument) => groupOf[instrument][scene];

    public int InstrumentOf(int group) => instrumentOf[group];

    /// <summary>An instrument's groups, which are consecutive.</summary>
    public (int First, int Count) GroupsOf(int instrument) =>
        (firstGroup[instrument], firstGroup[instrument + 1] - firstGroup[instrument]);

    /// <summary>The setup between two scenes on one instrument; 0 where either has no mode there.</summary>
    public int On(int instrument, int firstScene, int secondScene) =>
        (groupOf[instrument][firstScene], groupOf[instrument][secondScene]) is ( >= 0 and var from, >= 0 and var to)
            ? this[from, to]
            : 0;

    /// <summary>The positive setups after a group, by the group that follows.</summary>
    public Dictionary<int, int> After(int group) => slotsFrom[group];

    /// <summary>By group: the least of its setups towards any group of its instrument.</summary>
    public int[] Tails(SceneRules[] scenes)
    {
        var tails = new int[GroupCount];
        var uses = scenes.SelectMany(
            scene => scene.Modes.GroupBy(mode => mode.Group),
            (scene, modes) => (Group: modes.Key, Idle: scene.Gain.MinSeparation - modes.Max(mode => mode.Duration)));
        foreach (var members in Longest > 0 ? uses.GroupBy(use => use.Group) : [])
        {
            // A scene alone in its group can only follow itself after its minimum separation.
            var (group, rest) = (members.Key, members.Count() == 1 ? members.First().Idle : 0);
            var (first, count) = GroupsOf(instrumentOf[group]);
            var tail = Math.Min(longestOn[instrumentOf[group]], Math.Max(rest, this[group, group]));
            for (var next = first; next < first + count && tail > 0; next++)
            {
                tail = next == group ? tail : Math.Min(tail, this[group, next]);
            }

            tails[group] = tail;
        }

        return tails;
    }

    /// <param name="instrument">The next one.</param>
    /// <param name="nameOf">By scene: the number of its group's name, or -1 where it has no mode here.</param>
    /// <param name="entries">Those that hold for it.</param>
    private void Add(int instrument, int[] nameOf, IEnumerable<Entry> entries)
    {
        var used = nameOf.Where(name => name >= 0).ToHashSet();
        var setups = entries.Where(entry => entry.Slots > 0 && used.Contains(entry.From) && used.Contains(entry.To))
            .ToList();
        var isNamed = new bool[nameOf.Length];
        setups.ForEach(setup => isNamed[setup.From] = isNamed[setup.To] = true);
        var (groupOfName, rest) = (new int[nameOf.Length], -1);
        foreach (var name in nameOf.Where(name => name >= 0).Distinct())
        {
            groupOfName[name] = isNamed[name] || rest < 0 ? NewGroup() : rest;
            rest = isNamed[name] ? rest : groupOfName[name];
        }

        if (used.Count == 0)
        {
            NewGroup();
        }

        foreach (var (from, to, slots) in setups)
        {
            slotsFrom[groupOfName[from]][groupOfName[to]] = slots;
            longestOn[instrument] = Math.Max(longestOn[instrument], slots);
        }

        groupOf[instrument] = Array.ConvertAll(nameOf, name => name < 0 ? -1 : groupOfName[name]);
        firstGroup[instrument + 1] = GroupCount;

        int NewGroup()
        {
            instrumentOf.Add(instrument);
            slotsFrom.Add([]);
            return GroupCount - 1;
        }
    }

    private readonly record struct Entry(int From, int To, int Slots);
}
