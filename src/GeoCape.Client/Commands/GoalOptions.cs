using System.CommandLine;
using GeoCape.Client.CommandLine;
using GeoCape.Core;

namespace GeoCape.Client.Commands;

/// <summary>The goal across days, as <c>operate</c>, <c>simulate</c> and <c>compare</c> take it.</summary>
internal static class GoalOptions
{
    private static readonly TypedOption<double?> LeastQuality = new(
        "--goal-quality",
        "quality",
        "The least quality of a pair that meets the goal [default: any]",
        "a quality from 0 to 1, such as 0.8",
        Silo.Quantities.ParseGap);

    public static Option<TimeSpan?> Every { get; } =
        Options.Duration("--goal-every", "Each site should get a good pair this often, such as 7d");

    public static Option Quality => LeastQuality.Option;

    public static (TimeSpan? Every, double? Quality) Read(ParseResult parsed) =>
        parsed.GetValue(Every) < TimeSpan.FromDays(1)
            ? throw new BadInputException("--goal-every counts days, so it needs 1d or more, such as 7d")
            : (parsed.GetValue(Every), LeastQuality.In(parsed));
}
