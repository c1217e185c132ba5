using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using GeoCape.Core;
using GeoCape.Silo;

namespace GeoCape.Client.CommandLine;

/// <summary>
/// Options whose values are checked as they are parsed. An absent one is null, and its default is the caller's.
/// </summary>
internal static class Options
{
    /// <summary>Reads 90, 90s, 500ms, 5m, 2h and 3d.</summary>
    public static Option<TimeSpan?> Duration(string name, string description, bool allowZero = false) =>
        Parsed<TimeSpan>(
            name,
            "duration",
            description,
            text => Quantities.ParseDuration(text) is { } value && (allowZero || value > TimeSpan.Zero) ? value : null,
            Quantities.DurationExample + (allowZero ? "" : ", above zero"));

    /// <summary>Reads 0.01 and 1%.</summary>
    public static Option<double?> Gap(string name, string description) =>
        Parsed(name, "gap", description, Quantities.ParseGap, Quantities.GapExample);

    public static Option<int?> Integer(string name, string description, int least, int most = int.MaxValue) =>
        Parsed<int>(
            name,
            "n",
            description,
            text => int.TryParse(text, CultureInfo.InvariantCulture, out var n) && n >= least && n <= most ? n : null,
            $"a whole number from {least} to {most}");

    /// <summary>What an observation gains.</summary>
    public static Option<double?> Value(string name, string description) =>
        Parsed<double>(
            name,
            "value",
            description,
            text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && value is >= 0 and <= Limits.Value ? value : null,
            $"a number from 0 to {Limits.Value:N0}");

    /// <summary>Reads a,b,c; empty when absent.</summary>
    public static Option<bool> Certify() =>
        new("--certify") { Description = "Go on until the optimum has a proof that needs no solver" };

    public static Option<string[]> List(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "a,b",
        CustomParser = result => [.. result.Tokens.SelectMany(token =>
            token.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))],
    };

    private static Option<T?> Parsed<T>(
        string name, string valueName, string description, Func<string, T?> parse, string expected)
        where T : struct
    {
        return new Option<T?>(name) { Description = description, HelpName = valueName, CustomParser = Parse };

        T? Parse(ArgumentResult result)
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError($"{name} needs {expected}, not '{result.Tokens[0].Value}'");
            }

            return value;
        }
    }
}
