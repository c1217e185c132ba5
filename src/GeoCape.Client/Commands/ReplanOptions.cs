using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;

namespace GeoCape.Client.Commands;

/// <summary>The options of <c>replan</c> and <c>plan</c> that become their <see cref="ReplanRequest"/>.</summary>
internal static class ReplanOptions
{
    public static readonly Option<TimeSpan?> Freeze = Options.Duration(
        "--freeze", "Leave alone what starts this soon after --now [default: 0]", allowZero: true);

    public static readonly Option<double?> ChangeCost =
        Options.Value("--change-cost", "What each added or dropped observation costs, such as 0.03 [default: 0]");

    private static readonly Option<string[]> Failed =
        Repeatable("--failed", "scene@when", "A past observation that yielded nothing");

    private static readonly Option<string[]> Pins =
        Repeatable("--pin", "scene@when[,mode]", "An observation that the plan must hold");

    private static readonly Option<string[]> Blocks =
        Repeatable("--block", "[instrument@]when..when", "A stretch without the instruments, or without one");

    private static readonly Option<bool> Release =
        new("--release") { Description = "Forget the previous plan's pins, blocks, freeze, budgets and requests" };

    public static IEnumerable<Option> All => [Failed, Pins, Blocks, Release, Freeze, ChangeCost];

    /// <param name="parsed">The command line.</param>
    /// <param name="day">Gives the clock by which times become slots.</param>
    /// <param name="now">As it was typed.</param>
    /// <param name="warn">Told of a time with no offset.</param>
    public static ReplanRequest Read(ParseResult parsed, Instance day, string now, Action<string> warn)
    {
        var syntax = new ReplanSyntax(day, warn);
        return new ReplanRequest(syntax.Now(now))
        {
            Failed = [.. parsed.GetValue(Failed)!.Select(text => syntax.Observation(Failed.Name, text))],
            Pins = [.. parsed.GetValue(Pins)!.Select(text => syntax.Observation(Pins.Name, text))],
            Outages = [.. parsed.GetValue(Blocks)!.Select(syntax.Outage)],
            FrozenUntil = parsed.GetValue(Freeze) is { Ticks: > 0 } freeze ? syntax.FrozenUntil(now, freeze) : 0,
            ChangeCost = parsed.GetValue(ChangeCost),
            Release = parsed.GetValue(Release),
        };
    }

    private static Option<string[]> Repeatable(string name, string valueName, string description) =>
        new(name) { Description = $"{description}; may be repeated", HelpName = valueName };
}
