using System.CommandLine;

namespace GeoCape.Client.CommandLine;

/// <summary>Lets bash ask the parser, through its <c>[suggest]</c> directive, what may come next.</summary>
internal static class ShellCompletion
{
    private const string Script = """
        _geocape() {
          local line=${COMP_LINE:0:COMP_POINT} word
          line=${line#*"$1" }
          COMPREPLY=()
          while read -r word; do
            # Options are offered only after a dash, so that a path is completed elsewhere.
            if [[ $word == "$2"* && $word != /* && ($word != -* || $2 == -*) ]]; then
              COMPREPLY+=("$word")
            fi
          done < <(geocape "[suggest:${#line}]" "$line" 2>/dev/null)
        }
        complete -o default -F _geocape geocape
        """;

    public static Command Create()
    {
        var command = new Command("completion", "Print a script that makes bash complete commands and options.");
        command.SetAction(_ => Console.WriteLine(Script.ReplaceLineEndings("\n")));
        return command;
    }
}
