using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Mip.Native;
using static GeoCape.Solvers.Baselines.Interval.HintedSat;

namespace GeoCape.Solvers.Baselines.Interval;

/// <summary>One scene's numbered optional observations, the talk's a[i, j], and the separations between them.</summary>
internal sealed class IntervalChain
{
    private readonly HintedSat sat;
    private readonly GainScale scale;
    private readonly Link[] links;
    private readonly Dictionary<int, int[][]> intervalsByPadding = [];

    public IntervalChain(HintedSat sat, GainScale scale, SceneStarts scene, int ownSetup, Placement[] known)
    {
        (this.sat, this.scale, Scene) = (sat, scale, scene);
        links = [.. scene.EarliestStarts().Select(
            (earliest, number) => AddLink(earliest, number < known.Length ? known[number] : null))];
        foreach (var (first, second) in links.Zip(links.Skip(1)))
        {
            AddSeparation(first, second);
            LeaveRoom(first, second, ownSetup);
        }

        foreach (var (number, pin) in scene.Rules.Fixed.Index())
        {
            Pin(pin, links.Skip(number).TakeWhile(link => link.Earliest <= pin.Slot));
        }

        // The rule against isolated observations: dropping one never breaks a rule or loses gain.
        Array.ForEach(links, link => sat.AnyOf([Not(link.IsPresent), .. link.Reasons]));
    }

    public SceneStarts Scene { get; }

    private ModeRules[] Modes => Scene.Rules.Modes;

    /// <summary>For each observation, an interval for each mode, made longer by some idle slots at its end.</summary>
    public int[][] Intervals(int padding)
    {
        if (!intervalsByPadding.TryGetValue(padding, out var intervals))
        {
            intervalsByPadding[padding] = intervals = Array.ConvertAll(links, link =>
                link.InMode.Select((isUsed, mode) => sat.OptionalInterval(
                    isUsed, link.Start, Modes[mode].Duration + padding)).ToArray());
        }

        return intervals;
    }

    public IEnumerable<Placement> Decode(double[] values) => links
        .Where(link => values[link.IsPresent] > 0)
        .Select(link => new Placement(
            Scene.Index, (int)values[link.Start], Array.FindIndex(link.InMode, isUsed => values[isUsed] > 0)));

    private Link AddLink(int earliest, Placement? known)
    {
        var isPresent = sat.Boolean(known is not null);
        var start =
            sat.Integer(SlotRange.Subtract(Scene.Ranges, [new SlotRange(-1, earliest - 1)]), known?.Slot ?? earliest);

        // An absent observation gets one start, so that the search does not tell its values apart.
        sat.Require(Not(isPresent), earliest, earliest, (start, 1));
        if (Modes.Length == 1)
        {
            return new Link(isPresent, start, [isPresent], earliest, known);
        }

        int[] inMode = [.. Modes.Select((_, mode) => sat.Boolean(known?.Mode == mode))];
        sat.ExactlyOne([Not(isPresent), .. inMode]);
        foreach (var (mode, isUsed) in inMode.Index())
        {
            sat.RequireWithin(isUsed, start, SlotRange.Merge(Scene.InMode(mode)));
        }

        return new Link(isPresent, start, inMode, earliest, known);
    }

    /// <summary>The talk's s[i, j]: present with the second observation, and either long (s0) or valued (sv).</summary>
    private void AddSeparation(Link first, Link second)
    {
        var (gain, longest) = (Scene.Rules.Gain, Scene.LongestValued);
        var known = second.Known?.Slot - first.Known?.Slot;
        double? knownQuality = known <= longest
            ? Math.Min(Modes[first.Known!.Value.Mode].Quality, Modes[second.Known!.Value.Mode].Quality)
            : null;
        var isLong = sat.Boolean(known > longest);
        sat.AnyOf(Not(second.IsPresent), first.IsPresent);
        sat.Require(isLong, longest + 1, long.MaxValue, (second.Start, 1), (first.Start, -1));

        // A valued separation earns at one quality, which neither observation's mode may fall short of.
        var valued = new List<int>();
        foreach (var quality in Modes.Select(mode => mode.Quality).Distinct())
        {
            var isValued = sat.Boolean(quality == knownQuality);
            var range = longest - gain.MinSeparation;
            var excess =
                sat.Integer([new SlotRange(0, range)], quality == knownQuality ? known!.Value - gain.MinSeparation : 0);
            sat.Require(
                isValued, gain.MinSeparation, gain.MinSeparation, (second.Start, 1), (first.Start, -1), (excess, -1));
            sat.Require(null, long.MinValue, 0, (excess, 1), (isValued, -range));
            sat.Reward(isValued, (long)scale.ToUnits(gain.ValueAtMin * quality));
            sat.Reward(excess, (long)scale.ToUnits(gain.Slope * quality));
            foreach (var link in Modes.Any(mode => mode.Quality < quality) ? [first, second] : Array.Empty<Link>())
            {
                sat.AnyOf([Not(isValued), .. link.InMode.Where((_, mode) => Modes[mode].Quality >= quality)]);
            }

            valued.Add(isValued);
        }

        sat.ExactlyOne([Not(second.IsPresent), isLong, .. valued]);
        first.Reasons.AddRange(valued);
        second.Reasons.AddRange(valued);
    }

    /// <summary>
    /// A duration, and the setup from the scene's group to itself, may outlast the minimum separation.
    /// </summary>
    private void LeaveRoom(Link first, Link second, int ownSetup)
    {
        if (Modes.Any(mode => mode.Duration + ownSetup > Scene.Rules.Gain.MinSeparation))
        {
            var occupied = first.InMode.Select((isUsed, mode) => (isUsed, -(long)Modes[mode].Duration));
            sat.Require(second.IsPresent, ownSetup, long.MaxValue, [(second.Start, 1), (first.Start, -1), .. occupied]);
        }
    }

    /// <summary>Free observations may come before a fixed one, so its number is the solver's to choose.</summary>
    private void Pin(Placement pin, IEnumerable<Link> candidates)
    {
        var choices = new List<int>();
        foreach (var link in candidates)
        {
            var isPin = sat.Boolean(link.Known == pin);
            sat.Require(isPin, pin.Slot, pin.Slot, (link.Start, 1));
            sat.AnyOf(Not(isPin), link.InMode[pin.Mode]);
            link.Reasons.Add(isPin);
            choices.Add(isPin);
        }

        sat.ExactlyOne(choices);
    }

    private sealed record Link(int IsPresent, int Start, int[] InMode, int Earliest, Placement? Known)
    {
        /// <summary>The literals of which one must hold for the observation not to be isolated.</summary>
        public List<int> Reasons { get; } = [];
    }
}
