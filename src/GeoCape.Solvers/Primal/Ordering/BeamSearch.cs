using System.Runtime.CompilerServices;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Decomposition;
using GeoCape.Solvers.Dual.Tours;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers.Primal.Ordering;

/// <summary>
/// Whole days to start from, by a beam search on the <see cref="CompletionValues"/>. Only partial schedules whose
/// latest
/// observations start in the same slot compete, so that one is not dropped for being in the middle of a setup. A draft
/// minds only the setups between neighbours; a <see cref="Sequence"/> puts the rest right.
/// </summary>
internal sealed class BeamSearch
{
    private const int MostCells = 12_000_000;

    /// <summary>An observation is tried this many slots later than it could start, too.</summary>
    private const int Delays = 2;

    private readonly StartIndex starts;
    private readonly StartPrices prices;

    /// <summary>By scene of the starts, and mode.</summary>
    private readonly Job[][] jobs;
    private readonly int[] setups;

    /// <summary>By start: as a scene's latest observation.</summary>
    private readonly Latest[] latests;

    /// <summary>
    /// By slot, for the state in hand: what all scenes can earn after it, or NaN before that is needed.
    /// </summary>
    private readonly float[] rests;
    private readonly List<int> known = [];

    private BeamSearch(StartIndex starts, Job[] all, StartPrices prices)
    {
        (this.starts, this.prices, rests) = (starts, prices, new float[starts.Slots]);
        jobs = Array.ConvertAll(starts.Scenes, scene => Array.FindAll(all, job => job.Scene == scene));
        setups = [.. starts.Scenes.SelectMany(_ => starts.Scenes, starts.Space.Problem.SetupBetween)];
        latests = [Latest.None, .. starts.All.Skip(1).Select(start =>
            new Latest(start.Slot, 0,
                jobs[Array.BinarySearch(starts.Scenes, start.Scene)][start.Mode].Qualities[start.Slot]))];
        Array.Fill(rests, float.NaN);
    }

    /// <summary>Null where the space is too large, has several instruments, or counts its visits.</summary>
    /// <param name="space">The space.</param>
    /// <param name="jobs">Its jobs.</param>
    /// <param name="prices">
    /// By cell: good ones for this space, though with routes those of the slots play no part.
    /// </param>
    /// <param name="temperature">That of a tour's prices.</param>
    /// <param name="isOver">Ends the search for those.</param>
    public static BeamSearch? For(SearchSpace space, Job[] jobs, float[] prices, double temperature, Func<bool> isOver)
    {
        if (!space.Parameters.BeamSearch || Array.Exists(space.Problem.Scenes, scene => scene.Counts > 0)
            || !TourDual.Suits(space) || new StartIndex(space) is not { Scenes: not [] } starts
            || (long)starts.Slots * starts.Scenes.Length * CompletionValues.Ages(starts) > MostCells)
        {
            return null;
        }

        var byStart = space.Timeline.HasRoutes
            ? StartPrices.OfTour(starts, prices, temperature, isOver)
            : StartPrices.OfSlots(starts, prices);
        return byStart is null ? null : new BeamSearch(starts, jobs, byStart);
    }

    public CompletionValues CompletionsAt(double temperature) =>
        new(starts, prices.Prices, jobs, temperature) { Earnings = prices.EarningsAt(temperature) };

    /// <summary>The best draft found; of the first part of the day only, if the time runs out.</summary>
    /// <param name="completions">What to rank by.</param>
    /// <param name="beginning">Free observations that the draft begins with, by slot.</param>
    /// <param name="width">How many partial schedules to keep at each slot.</param>
    /// <param name="isOver">Asked at each slot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Placement[] Draw(CompletionValues completions, Placement[] beginning, int width, Func<bool> isOver)
    {
        width = Math.Clamp(MostCells / starts.Slots / Math.Max(20, jobs.Length), 1, width);
        var (contenders, spares) = (new Contenders?[starts.Slots], new Stack<Contenders>());
        var (states, seen) = (new List<int>(new int[jobs.Length]), new HashSet<long>());
        var (steps, best, ages) = (new List<Step> { new(0, -1, -1, -1, 0) }, 0, CompletionValues.Ages(starts));
        foreach (var (scene, slot, mode) in beginning)
        {
            steps[0] = new Step(0, -1, slot, (short)Array.BinarySearch(starts.Scenes, scene), (short)mode);
            states[steps[0].Scene] = starts.NumberOf(scene, slot, mode);
        }

        var state = states.ToArray();
        Expand(state, steps[0], 0, completions, ContendersAt);
        for (var slot = 0; slot < starts.Slots && !isOver(); slot++)
        {
            seen.Clear();
            foreach (var step in contenders[slot] is { } here ? here.Ranked() : [])
            {
                states.CopyTo(step.Parent * state.Length, state, 0, state.Length);
                state[step.Scene] = starts.NumberOf(starts.Scenes[step.Scene], slot, step.Mode);
                var fingerprint = 0L;
                foreach (var start in state)
                {
                    fingerprint =
                        (fingerprint + 1 + (slot - latests[start].Slot < ages - 2 ? start : 0)) * 0x5851F42D4C957F2DL;
                }

                if (seen.Add(fingerprint))
                {
                    best = step.Gain > steps[best].Gain ? steps.Count : best;
                    Expand(state, step, steps.Count, completions, ContendersAt);
                    steps.Add(step);
                    states.AddRange(state);
                }

                if (seen.Count == width)
                {
                    break;
                }
            }

            if (contenders[slot] is { } used)
            {
                spares.Push(used);
            }
        }

        var draft = new List<Placement>(beginning);
        for (var step = steps[best]; step.Parent >= 0; step = steps[step.Parent])
        {
            draft.Add(new Placement(starts.Scenes[step.Scene], step.Time, step.Mode));
        }

        return [.. draft];

        Contenders ContendersAt(int slot)
        {
            if (contenders[slot] is null)
            {
                (contenders[slot] = spares.TryPop(out var spare) ? spare : new Contenders(width))
                    .Reset(float.NegativeInfinity);
            }

            return contenders[slot]!;
        }
    }

    /// <summary>Offers each next observation after a step. A state is the latest start of each scene.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(
        int[] state, Step step, int index, CompletionValues completions, Func<int, Contenders> contendersAt)
    {
        Work.Spend(200 + (100.0 * state.Length));
        var free = step.Scene < 0 ? 0 : step.Time + jobs[step.Scene][step.Mode].Duration;

        // The scenes can only earn less from a later slot on, which rules out most steps without a sum.
        var most = free < starts.Slots ? Rest(state, free, completions) : 0;
        for (var scene = 0; scene < state.Length; scene++)
        {
            var latest = latests[state[scene]];
            foreach (var job in jobs[scene])
            {
                var soonest = Math.Max(
                    latest.Slot + job.Near, free + (step.Scene < 0 ? 0 : setups[(step.Scene * state.Length) + scene]));
                var first = soonest < starts.Slots ? job.Next[soonest] : int.MaxValue;
                for (var slot = first; slot < starts.Slots && slot <= first + Delays && job.Next[slot] == slot; slot++)
                {
                    var (gain, target) = (step.Gain + (float)job.Adds(slot, latest), contendersAt(slot));
                    var own = gain + completions.Earnings[starts.NumberOf(job.Scene, slot, job.Mode)]
                        + completions.Profit(slot + 1, scene, slot);
                    var promise = own + most - completions.Profit(free + 1, scene, latest.Slot);
                    if (promise > target.Threshold)
                    {
                        promise =
                            own + Rest(state, slot, completions) - completions.Profit(slot + 1, scene, latest.Slot);
                    }

                    if (promise > target.Threshold)
                    {
                        target.Add(promise, new Step(gain, index, slot, (short)scene, (short)job.Mode));
                    }
                }
            }
        }

        foreach (var slot in known)
        {
            rests[slot] = float.NaN;
        }

        known.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Rest(int[] state, int slot, CompletionValues completions)
    {
        if (float.IsNaN(rests[slot]))
        {
            var sum = 0f;
            for (var scene = 0; scene < state.Length; scene++)
            {
                sum += completions.Profit(slot + 1, scene, latests[state[scene]].Slot);
            }

            rests[slot] = sum;
            known.Add(slot);
        }

        return rests[slot];
    }
}
