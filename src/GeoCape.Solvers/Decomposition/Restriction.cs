using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Solvers.Decomposition;

/// <summary>Narrows a space to the schedules that agree with some decisions. Its tracks keep their places.</summary>
internal static class Restriction
{
    /// <summary>
    /// A decision to take removes the starts that it rules out, and pays a bonus for one that agrees with it, which it
    /// takes back from the track. Every schedule that agrees collects that bonus, so bounds hold whatever its size.
    /// </summary>
    public static SearchSpace Apply(SearchSpace space, params ReadOnlySpan<Decision> decisions)
    {
        Track[] tracks = [.. space.Tracks];
        foreach (var decision in decisions)
        {
            for (var index = 0; index < tracks.Length; index++)
            {
                var (track, isOwn) = (tracks[index], tracks[index].Scene == decision.Observation.Scene);
                if (decision is { IsTaken: true, Span: 0 } && (!isOwn || track.Rules.RelaxesSetup))
                {
                    track = Rival(space, track, decision.Observation);
                }

                tracks[index] = isOwn ? Own(space, track, decision) : track;
            }
        }

        return space with { Tracks = tracks };
    }

    private static Track Own(SearchSpace space, Track track, Decision decision)
    {
        var (first, last, rules) = (decision.Observation.Slot, decision.Last, track.Rules);
        if (last + rules.Reach < track.First || first - rules.Reach >= track.First + track.Length)
        {
            return track;
        }

        // A bonus needs all the starts that agree to be free nodes of this track, and one at most in any chain.
        var isForced = decision.IsTaken && track.Spans(first) && decision.Span <= rules.Nearest
            && !Array.Exists(space.Pins, decision.Matches);
        float[] mask = [.. track.Mask];
        for (var mode = 0; mode < rules.Modes; mode++)
        {
            var agrees = decision.Span > 0 || mode == decision.Observation.Mode;
            if (agrees != decision.IsTaken)
            {
                Nodes(track, mask, mode, new(first, last)).Fill(float.NegativeInfinity);
            }

            foreach (ref var bonus in agrees && isForced ? Nodes(track, mask, mode, new(first, last)) : [])
            {
                bonus += space.Overwhelming;
            }

            if (decision.IsTaken)
            {
                var after = decision.Span > 0 ? rules.Nearest : rules.Near[decision.Observation.Mode];
                Nodes(track, mask, mode, new(last - rules.Near[mode] + 1, first - 1)).Fill(float.NegativeInfinity);
                Nodes(track, mask, mode, new(last + 1, first + after - 1)).Fill(float.NegativeInfinity);
            }
        }

        return track with { Mask = mask, Bonuses = track.Bonuses + (isForced ? space.Overwhelming : 0) };
    }

    /// <summary>A track less the other starts that overlap an observation or its setups.</summary>
    private static Track Rival(SearchSpace space, Track track, Placement taken)
    {
        float[] mask = [.. track.Mask];
        foreach (var (index, mode) in space.Problem.Scenes[track.Scene].Modes.Index())
        {
            if (space.Timeline.Shadow(taken, space.Timeline.GroupOf(track.Scene, index), mode.Duration) is { } shadow)
            {
                Nodes(track, mask, index, shadow).Fill(float.NegativeInfinity);
            }
        }

        if (track.Scene == taken.Scene && track.Spans(taken.Slot))
        {
            mask[track.Node(taken)] = track.Mask[track.Node(taken)];
        }

        return track with { Mask = mask };
    }

    private static Span<float> Nodes(Track track, float[] mask, int mode, SlotRange slots)
    {
        var first = Math.Clamp(slots.First - track.First, 0, track.Length);
        return mask.AsSpan(
            track.Node(first, mode), Math.Clamp(slots.Last - track.First + 1, first, track.Length) - first);
    }
}
