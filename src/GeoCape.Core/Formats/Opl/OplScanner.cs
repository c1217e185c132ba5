using System.Globalization;
using System.Text;

namespace GeoCape.Core.Formats.Opl;

/// <summary>
/// The words, numbers and marks of an OPL data file. Spaces and comments between them are passed over.
/// </summary>
internal sealed class OplScanner(string text, string source)
{
    private int position;

    public bool IsAtEnd => Rest().IsEmpty;

    /// <summary>Passes a mark if it comes next.</summary>
    public bool Accept(string mark)
    {
        var isNext = Rest().StartsWith(mark, StringComparison.Ordinal);
        position += isNext ? mark.Length : 0;
        return isNext;
    }

    public void Expect(string mark)
    {
        if (!Accept(mark))
        {
            throw Unexpected($"'{mark}'");
        }
    }

    public string Name()
    {
        var rest = Rest();
        var length = 0;
        while (length < rest.Length && (char.IsAsciiLetterOrDigit(rest[length]) || rest[length] == '_'))
        {
            length++;
        }

        if (length == 0 || char.IsAsciiDigit(rest[0]))
        {
            throw Unexpected("a name such as SB or T");
        }

        position += length;
        return rest[..length].ToString();
    }

    public double Number()
    {
        var rest = Rest();
        var length = 0;
        while (length < rest.Length && ContinuesNumber(rest, length))
        {
            length++;
        }

        if (!double.TryParse(rest[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !double.IsFinite(number))
        {
            throw Unexpected("a finite number");
        }

        position += length;
        return number;
    }

    public int Integer() => Number() switch
    {
        var number when !double.IsInteger(number) => throw Refuse($"expected a whole number, not {number}"),
        var number when Math.Abs(number) > int.MaxValue => throw Refuse($"{number} is past the limit"),
        var number => (int)number,
    };

    public BadInputException Refuse(string cause)
    {
        var before = text.AsSpan(0, position);
        return Refusal.AtLine(source, before.Count('\n') + before.Count('\r') - before.Count("\r\n") + 1, cause);
    }

    /// <summary>A dot belongs to a number unless it is half of a range's two.</summary>
    private static bool ContinuesNumber(ReadOnlySpan<char> rest, int index) => rest[index] switch
    {
        '.' => !rest[index..].StartsWith("..", StringComparison.Ordinal),
        '+' or '-' => index == 0 || rest[index - 1] is 'e' or 'E',
        var other => char.IsAsciiLetterOrDigit(other),
    };

    private BadInputException Unexpected(string expected)
    {
        var rest = Rest();
        var found = new StringBuilder();
        foreach (var rune in rest.EnumerateRunes())
        {
            if (Rune.IsWhiteSpace(rune) || found.Length >= 20)
            {
                break;
            }

            found.Append(rune);
        }

        return Refuse($"expected {expected}, not {(rest.IsEmpty ? "the end of the file" : $"'{found}'")}");
    }

    private ReadOnlySpan<char> Rest()
    {
        while (true)
        {
            var rest = text.AsSpan(position).TrimStart();
            position = text.Length - rest.Length;
            if (rest is ['/', '/', ..])
            {
                position += rest.IndexOfAny('\n', '\r') is >= 0 and var end ? end : rest.Length;
            }
            else if (rest is ['/', '*', ..])
            {
                position += rest[2..].IndexOf("*/") is >= 0 and var end
                    ? end + 4
                    : throw Refuse("a comment never ends");
            }
            else
            {
                return rest;
            }
        }
    }
}
