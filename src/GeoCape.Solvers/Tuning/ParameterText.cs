using System.Globalization;
using GeoCape.Core;

namespace GeoCape.Solvers.Tuning;

/// <summary>Changes to the <see cref="Parameters"/> as text, such as <c>Trials:4+Smoothing:false</c>.</summary>
internal static class ParameterText
{
    /// <summary>The environment variable by which <c>bench</c> passes them to the processes that it measures.</summary>
    public const string Variable = "GEOCAPE_PARAMETERS";

    /// <summary>What a result says before the changes with which it was solved.</summary>
    public const string Note = "parameters: ";

    public static string OfProcess { get; } = Environment.GetEnvironmentVariable(Variable) ?? "";

    /// <summary>The names of the mechanisms that can be turned off.</summary>
    public static IEnumerable<string> Switches => typeof(Parameters).GetProperties()
        .Where(property => property.PropertyType == typeof(bool)).Select(property => property.Name);

    /// <exception cref="BadInputException">A name is unknown, or a value is not of its kind.</exception>
    public static Parameters Parse(string text)
    {
        if (text.Length == 0)
        {
            return Parameters.Default;
        }

        var parameters = Parameters.Default with { };
        var settable = Array.FindAll(typeof(Parameters).GetProperties(), property => property.CanWrite);
        foreach (var change in text.Split('+'))
        {
            var parts = change.Split(':', 2, StringSplitOptions.TrimEntries);
            var property =
                Array.Find(settable, known => known.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase))
                ?? throw new BadInputException(
                    $"unknown parameter {TerminalText.Quote(parts[0])}; "
                    + $"choose from {string.Join(", ", settable.Select(known => known.Name))}");
            var value = Value(parts[^1], property.PropertyType)
                ?? throw new BadInputException($"{property.Name} cannot be {TerminalText.Quote(parts[^1])}");
            property.SetValue(parameters, value);
        }

        return parameters;
    }

    private static object? Value(string text, Type type)
    {
        try
        {
            var value = Convert.ChangeType(text, type, CultureInfo.InvariantCulture);
            return value is int and < 0 or long and < 0 or double and not (>= 0 and < 1e18) ? null : value;
        }
        catch (Exception failure) when (failure is FormatException or OverflowException)
        {
            return null;
        }
    }
}
