using System.Globalization;
using System.Text;
using GeoCape.Core.Files;
using GeoCape.Core.Model;

namespace GeoCape.Core.Formats.Opl;

/// <summary>
/// Reads the OPL data file of Laborie and Messaoudi's model: SB, ST, VB and VT (the gain), n, and T, the set of
/// observable slots of each scene. Scenes are named 1 to n, after their index in T.
/// </summary>
internal static class OplReader
{
    private static readonly string[] Names = ["SB", "ST", "VB", "VT", "n", "T"];

    public static Instance Read(ReadOnlySpan<byte> bytes, string fileName)
    {
        // Only comments may hold anything but ASCII, so a legacy code page does no harm.
        var scanner = new OplScanner(Encoding.UTF8.GetString(InputFile.ToUtf8(bytes, fileName)), fileName);
        var gain = new Dictionary<string, List<double>>();
        var (count, windows) = (0, new List<List<SlotRange>>());
        var missing = Names.ToList();
        while (!scanner.IsAtEnd)
        {
            var name = scanner.Name();
            if (!missing.Remove(name))
            {
                throw scanner.Refuse(Names.Contains(name)
                    ? $"'{name}' is given twice"
                    : $"unknown name {TerminalText.Quote(name)}{Refusal.Suggest(name, Names)}");
            }

            scanner.Expect("=");
            if (name == "n")
            {
                count = scanner.Integer();
            }
            else if (name == "T")
            {
                windows =
                    ReadArray(scanner, () => ReadSet(scanner)) ?? throw scanner.Refuse("T needs [ {...}, {...} ]");
            }
            else
            {
                Func<double> read = name[0] == 'S' ? () => scanner.Integer() : scanner.Number;
                gain[name] = ReadArray(scanner, read) ?? [read()];
            }

            if (!scanner.IsAtEnd)
            {
                scanner.Expect(";");
            }
        }

        return missing.Count > 0 ? throw Refusal.Of(fileName, $"the data has no {string.Join(", ", missing)}")
            : count != windows.Count ? throw Refusal.Of(fileName, $"n is {count}, but T has {windows.Count} sets")
            : Assemble(gain, windows, fileName);
    }

    private static Instance Assemble(
        Dictionary<string, List<double>> gain, List<List<SlotRange>> windows, string fileName)
    {
        var odd = gain.FirstOrDefault(entry => entry.Value.Count != 1 && entry.Value.Count != windows.Count);
        if (odd.Key is not null)
        {
            throw Refusal.Of(fileName, $"n is {windows.Count}, but {odd.Key} has {odd.Value.Count} values");
        }

        var isShared = gain.Values.All(values => values.Count == 1);
        return new Instance
        {
            Name = Path.GetFileNameWithoutExtension(fileName),
            Gain = isShared ? GainOf(0) : null,
            Scenes = [.. windows.Select((slots, index) => new Scene
            {
                Id = (index + 1).ToString(CultureInfo.InvariantCulture),
                Windows = slots,
                Gain = isShared ? null : GainOf(index),
            })],
        };

        GainRule GainOf(int scene) =>
            new((int)Value("SB", scene), (int)Value("ST", scene), Value("VB", scene), Value("VT", scene));

        double Value(string name, int scene) => gain[name] is [var only] ? only : gain[name][scene];
    }

    /// <summary>Reads [a, b] or the keyed #[1: a, 2: b]#; null when no array comes next. Commas are optional.</summary>
    private static List<T>? ReadArray<T>(OplScanner scanner, Func<T> readItem)
    {
        var isKeyed = scanner.Accept("#[");
        if (!isKeyed && !scanner.Accept("["))
        {
            return null;
        }

        var items = new SortedDictionary<int, T>();
        while (!scanner.Accept(isKeyed ? "]#" : "]"))
        {
            var key = isKeyed ? scanner.Integer() : items.Count + 1;
            if (key > Limits.Scenes)
            {
                throw scanner.Refuse($"more scenes than the limit of {Limits.Scenes:N0}");
            }

            if (isKeyed)
            {
                scanner.Expect(":");
            }

            if (key < 1 || !items.TryAdd(key, readItem()))
            {
                throw scanner.Refuse($"the index {key} is below 1 or given twice");
            }

            scanner.Accept(",");
        }

        return items.Keys.LastOrDefault() == items.Count
            ? [.. items.Values]
            : throw scanner.Refuse(
                $"the array has no index {Enumerable.Range(1, items.Count).Except(items.Keys).First()}");
    }

    /// <summary>Reads {1, 2, 5..9} or asSet(5..9). Runs of slots are joined as they come.</summary>
    private static List<SlotRange> ReadSet(OplScanner scanner)
    {
        var isCall = scanner.Accept("asSet");
        scanner.Expect(isCall ? "(" : "{");
        var ranges = new List<SlotRange>();
        while (!scanner.Accept(isCall ? ")" : "}"))
        {
            var first = scanner.Integer();
            var last = scanner.Accept("..") ? scanner.Integer() : first;
            if (first < 0 || last < first || last >= Limits.Slots)
            {
                throw scanner.Refuse(
                    first < 0 ? $"slot {first} is negative"
                    : last < first ? $"the range {first}..{last} is reversed: it ends before it starts"
                    : $"slot {last} is past the limit of {Limits.Slots:N0} slots");
            }

            if (ranges.Count > 0 && ranges[^1].Last + 1 == first)
            {
                ranges[^1] = ranges[^1] with { Last = last };
            }
            else
            {
                ranges.Add(new SlotRange(first, last));
            }

            scanner.Accept(",");
        }

        return ranges;
    }
}
