using System.CommandLine;
using GeoCape.Core;

namespace GeoCape.Client.CommandLine;

/// <summary>An option whose text is read when the command asks for it.</summary>
/// <param name="name">Such as --hours.</param>
/// <param name="valueName">Stands for the value in the help text.</param>
/// <param name="description">The help text.</param>
/// <param name="expected">What a good value is, for the message about a bad one.</param>
/// <param name="read">Gives null for a bad value.</param>
internal sealed class TypedOption<T>(
    string name, string valueName, string description, string expected, Func<string, T?> read)
{
    public Option<string> Option { get; } = new(name) { Description = description, HelpName = valueName };

    /// <returns>Null when the option is absent.</returns>
    /// <exception cref="BadInputException">The value is bad.</exception>
    public T? In(ParseResult parsed) => parsed.GetValue(Option) is { } text
        ? read(text) ?? throw new BadInputException($"{name} needs {expected}, not {TerminalText.Quote(text)}")
        : default;
}
