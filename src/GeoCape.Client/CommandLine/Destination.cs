using System.Text;
using GeoCape.Core;
using GeoCape.Core.Files;

namespace GeoCape.Client.CommandLine;

/// <summary>Where a command's one file goes: the path of --out, or standard output without it.</summary>
internal static class Destination
{
    /// <exception cref="BadInputException">The path is one of the inputs, which writing would destroy.</exception>
    public static void Write(string? path, IEnumerable<string?> inputs, Action<TextWriter> write)
    {
        if (path is null or "-")
        {
            using var output =
                new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false)) { NewLine = "\n" };
            write(output);
            return;
        }

        if (path.Length > 0 && inputs.OfType<string>().Select(Path.GetFullPath).Contains(Path.GetFullPath(path)))
        {
            throw new BadInputException($"--out {TerminalText.Quote(path)} would replace an input; name another file");
        }

        AtomicFile.Write(path, write);
    }

    /// <summary>Says what was written, unless the file itself went to standard output.</summary>
    public static void Announce(string? path, string what)
    {
        if (path is not (null or "-" or "/dev/stdout"))
        {
            Console.WriteLine(TerminalText.Safe($"Wrote {path}: {what}"));
        }
    }
}
