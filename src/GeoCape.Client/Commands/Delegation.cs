using System.CommandLine;
using System.CommandLine.Parsing;
using GeoCape.Core;

namespace GeoCape.Client.Commands;

/// <summary>Lets one command take the options of others, and hand on to one of them those that were given.</summary>
internal sealed class Delegation
{
    private readonly List<Option> borrowed = [];

    /// <summary>Adds each option of the others that the command does not have by that name.</summary>
    public Delegation(Command command, params Command[] others)
    {
        var names = command.Options.Select(option => option.Name).ToHashSet();
        borrowed.AddRange(others.SelectMany(other => other.Options).Where(option => names.Add(option.Name)));
        borrowed.ForEach(command.Add);
    }

    /// <summary>The other command's line: these arguments, and the borrowed options that were given.</summary>
    /// <param name="parsed">The borrower's line.</param>
    /// <param name="other">The command to run.</param>
    /// <param name="when">Ends the message about an option that the other command does not take.</param>
    /// <param name="arguments">Its own.</param>
    public ParseResult LineFor(ParseResult parsed, Command other, string when, params string[] arguments)
    {
        var given = borrowed.Select(parsed.GetResult).OfType<OptionResult>().Where(result => !result.Implicit).ToList();
        if (given.Find(result => other.Options.All(option => option.Name != result.Option.Name)) is { } stray)
        {
            throw new BadInputException($"{stray.Option.Name} does not apply {when}");
        }

        var words = given.SelectMany(result => result.Tokens.Count == 0
            ? [result.Option.Name]
            : result.Tokens.SelectMany(token => (string[])[result.Option.Name, token.Value]));
        var line = other.Parse([.. arguments, .. words], new() { ResponseFileTokenReplacer = null });
        return line.Errors is [var error, ..] ? throw new BadInputException(error.Message.TrimEnd('.')) : line;
    }
}
