using System.CommandLine;
using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Core.Files;
using GeoCape.Core.Formats.Csv;

namespace GeoCape.Client.CommandLine;

/// <summary>A mission's options in a file, one to a line, which several commands share.</summary>
internal static partial class MissionFile
{
    public static Option<string[]> Option { get; } = new("--mission")
    {
        Description = "Options from a file, as 'name = value' lines; may be repeated. The command line outranks them",
        HelpName = "file",
    };

    /// <summary>The command line, with the options of the files that it names.</summary>
    /// <param name="args">Begins with the command's name.</param>
    /// <param name="command">Takes the options that it has.</param>
    /// <param name="others">The commands that share such files, whose options are passed over.</param>
    /// <exception cref="BadInputException">A file cannot be read, or has a line that no command takes.</exception>
    public static string[] Expand(string[] args, Command command, IEnumerable<Command> others)
    {
        var typed = args.Where(word => word.StartsWith("--", StringComparison.Ordinal));
        var given = typed.Select(word => word.Split('=', ':')[0]).ToHashSet();
        if (command.Name == "plan" && !given.Contains("--previous"))
        {
            // A first plan refuses what only a replan needs, which the mission's file may well hold.
            given.UnionWith(["--freeze", "--change-cost"]);
        }

        var words = new List<string>();
        foreach (var path in PathsIn(args).Reverse())
        {
            var lines = Read(path, command, others).Where(line => !given.Contains(line.Option.Name)).ToList();
            words.AddRange(lines.SelectMany(line => line.Words));
            given.UnionWith(lines.Select(line => line.Option.Name));
        }

        return [args[0], .. words, .. args[1..]];
    }

    private static IEnumerable<string> PathsIn(string[] args) => args.Index()
        .Select(word => word.Index > 0 && args[word.Index - 1] == Option.Name ? word.Item
            : word.Item.Split(['=', ':'], 2) is [var name, var path] && name == Option.Name ? path
            : null)
        .OfType<string>();

    private static List<(Option Option, string[] Words)> Read(string path, Command command, IEnumerable<Command> others)
    {
        var text = CsvDecoder.Decode(InputFile.ReadBytes(path).Span, path, null, Errors.Warn);
        var found = new List<(Option Option, string[] Words)>();
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Select(line => line.Trim()).Index())
        {
            if (line is "" or ['#', ..])
            {
                continue;
            }

            var parts = Setting().Match(line) is { Success: true } match
                ? match.Groups
                : throw Refuse("a line should read like 'slot-seconds = 288'");
            var (name, value) = ($"--{parts["name"].Value}", parts["value"].Value.Trim());
            if (command.Options.FirstOrDefault(option => option.Name == name) is not { } option)
            {
                var known = others.Prepend(command).SelectMany(one => one.Options).Select(one => one.Name[2..]);
                if (known.Contains(name[2..]))
                {
                    continue;
                }

                throw Refuse($"there is no option '{name[2..]}'{Refusal.Suggest(name[2..], known)}");
            }

            var fault = option == Option ? "one file cannot name another; repeat --mission on the command line"
                : value == "" && option is not Option<bool> ? $"{name[2..]} needs a value"
                : option is Option<bool> && value != "" && !bool.TryParse(value, out _)
                    ? $"{name[2..]} is true or false"
                : option.Arity.MaximumNumberOfValues == 1 && found.Exists(one => one.Option == option)
                    ? $"{name[2..]} is given twice"
                : null;
            string[] words = fault is not null ? throw Refuse(fault)
                : value == "" ? [name]
                : [name, IsPath(option, value) ? Path.Combine(Path.GetDirectoryName(path)!, value) : value];
            found.Add((option, words));

            BadInputException Refuse(string cause) => Refusal.AtLine(path, index + 1, cause);
        }

        return found;
    }

    /// <summary>Whether a value is a path, which counts from the file's folder, and no word of the option.</summary>
    public static bool IsPath(Option option, string value) =>
        (option.HelpName ?? "").TrimEnd('.').Split('|') is var kinds
        && kinds.Any(kind => kind is "file" or "dir" or "path" or "result")
        && !kinds.SkipLast(1).Contains(value);

    [GeneratedRegex(@"^(--)?(?<name>[A-Za-z][A-Za-z0-9_-]*)"
        + @"((\s*[=:]|\s)(\s*""(?<value>[^""]*)""|\s*'(?<value>[^']*)'|(?<value>.*?)))??(\s+#.*)?$")]
    private static partial Regex Setting();
}
