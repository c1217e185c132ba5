using GeoCape.Core.Model;
using GeoCape.Core.Operating;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Core.Scoring;
using GeoCape.Solvers.Replanning;

namespace GeoCape.Client.Operating;

/// <summary>One day of the loop on a simulated clock. Its planner has the feed, and never the truth.</summary>
/// <param name="Next">The state in which the next day begins, with the totals of this day alone.</param>
/// <param name="Flown">The schedule at the end of the day.</param>
/// <param name="Orders">All of its commands.</param>
/// <param name="Entries">For the journal.</param>
internal sealed record SimulatedDay(
    MissionState Next, IReadOnlyList<Booking> Flown, List<Order> Orders, List<JournalEntry> Entries)
{
    /// <param name="setup">The mission and its solver.</param>
    /// <param name="feed">The cloud.</param>
    /// <param name="every">The time between replans; null for none.</param>
    /// <param name="state">As the day begins.</param>
    /// <param name="cancellation">Gives up the day.</param>
    public static async Task<SimulatedDay> FlyAsync(
        MissionSetup setup, CloudFeed feed, TimeSpan? every, MissionState state, CancellationToken cancellation)
    {
        var (mission, day) = (setup.Mission, state.Today.Number);
        var (name, end) = (mission.NameOf(day), mission.EndOf(day));
        var (orders, entries) = (new List<Order>(), new List<JournalEntry>());
        var prices = default(IReadOnlyList<double>);
        var running = state.Bookings.Where(one => one.End + mission.Freeze > mission.StartOf(day));
        state = state with { Totals = new Summary(), Bookings = [.. running] };
        foreach (var now in Moments(mission, day, every))
        {
            state = WithNews(state, now);
            if (state.Due is [_, ..] reasons)
            {
                var revision = new Revision(mission, state, feed.At(now), now, prices);
                var result = await setup.Solver.ReplanAsync(revision.Replan, name, cancellation);
                (state, var issued) = revision.Adopt(result, now);
                orders.AddRange(issued);
                entries.Add(JournalEntry.OfPlan(now, name, reasons, result, issued));
                prices = result.Prices;
            }
        }

        var standing = new Standing(mission, state, feed.At(end), end);
        var next = Revision.Close(mission, state, standing, day + 1, mission.StartOf(day + 1) - mission.Freeze);
        return new SimulatedDay(next, state.Bookings, orders, entries);

        MissionState WithNews(MissionState known, DateTimeOffset now)
        {
            if (known.Today.PlannedAt is not { } last)
            {
                return known.DueFor("a new day");
            }

            // A goal that has been met is news too.
            known = feed.HasNewRun(last, now) ? known.DueFor("a forecast") : known;
            return feed.HasNewReading(last, now) ? known.DueFor("readings", isSighting: true)
                : mission.Goals.Count > 0 ? known.DueFor("the goals")
                : known;
        }
    }

    /// <summary>The flown observations that earned on the true day, with hindsight's bound and proof.</summary>
    public SolveResult Score(Instance truth, SolveResult hindsight)
    {
        var problem = new Problem(truth);
        var flown =
            from one in Flown
            where one.Start >= truth.Start
            let slot = (int)Math.Round((one.Start - truth.Start!.Value).TotalSeconds / truth.SlotSeconds!.Value)
            select problem.ToPlacement(new Observation(one.Scene, slot, one.Mode))!.Value;
        var stated = hindsight with
        {
            StopReason = StopReason.Stopped,
            Provenance = hindsight.Provenance! with
            {
                Improvements = [],
                Notes = ["This schedule was flown in a simulation, and its bound is that of hindsight."],
            },
        };
        return Replanner.WithSchedule(problem, stated, Scorer.Earners(problem, flown));
    }

    /// <summary>The first plan comes early enough that the freeze takes none of the day.</summary>
    private static IEnumerable<DateTimeOffset> Moments(Mission mission, int day, TimeSpan? every)
    {
        var start = mission.StartOf(day);
        var later = every is { } step
            ? Enumerable.Range(0, int.MaxValue).Select(count => start + (count * step))
                .TakeWhile(time => time + mission.Freeze < mission.EndOf(day))
            : [];
        return later.Prepend(start - mission.Freeze).Distinct();
    }
}
