using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Solvers.Engine.Space;

namespace GeoCape.Solvers.Strategies.Split;

/// <summary>Narrows a space to the schedules that agree with some decisions.</summary>
internal static class Restriction
{
    /// <summary>
    /// A taken span is relaxed: it removes the starts that are too near to all of the span, and does not insist on one
    /// within it. So the space may hold more schedules than the decisions allow, and never fewer.
    /// </summary>
    public static SearchSpace Apply(SearchSpace space, Decision[] decisions)
    {
        var bans = decisions.Where(decision => !IsPin(decision)).ToLookup(decision => decision.Observation.Scene);
        var allowed = space with
        {
            Tracks =
                [.. space.Tracks.Select(track => bans.Contains(track.Scene) ? Ban(track, bans[track.Scene]) : track)],
        };
        var pins = decisions.Where(IsPin).Select(decision => decision.Observation).ToList();
        return pins.Count > 0 ? allowed.With(pins) : allowed;
    }

    /// <summary>Whether taking a span and banning it each remove some start.</summary>
    public static bool Divides(SearchSpace space, Decision span) => Narrows(space, span with { IsTaken = true })
        && Narrows(space, span with { IsTaken = false });

    private static bool Narrows(SearchSpace space, Decision decision) => Array.Exists(
        space.Tracks,
        track => track.Scene == decision.Observation.Scene && !Ban(track, [decision]).Mask.SequenceEqual(track.Mask));

    private static bool IsPin(Decision decision) => decision is { IsTaken: true, Span: 0 };

    private static Track Ban(Track track, IEnumerable<Decision> decisions)
    {
        float[] mask = [.. track.Mask];
        foreach (var (observation, isTaken, span) in decisions)
        {
            var (first, last) = (observation.Slot, observation.Slot + span - 1);
            if (span == 0)
            {
                Close(new SlotRange(first, first), observation.Mode);
                continue;
            }

            for (var mode = 0; mode < track.Rules.Modes; mode++)
            {
                if (isTaken)
                {
                    Close(new SlotRange(last - track.Rules.Nearest + 1, first - 1), mode);
                    Close(new SlotRange(last + 1, first + track.Rules.Nearest - 1), mode);
                }
                else
                {
                    Close(new SlotRange(first, last), mode);
                }
            }
        }

        return track with { Mask = mask };

        void Close(SlotRange slots, int mode)
        {
            var end = Math.Min(slots.Last - track.First + 1, track.Length);
            for (var offset = Math.Max(0, slots.First - track.First); offset < end; offset++)
            {
                mask[track.Node(offset, mode)] = float.NegativeInfinity;
            }
        }
    }
}
