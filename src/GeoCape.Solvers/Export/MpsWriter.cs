using System.Globalization;
using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Export;

/// <summary>
/// Writes a model in free MPS, using only what every reader agrees on. Readers differ on OBJSENSE and on the sign of
/// an objective constant, so the file minimises the negated objective and holds the constant in a column fixed at 1.
/// </summary>
internal static class MpsWriter
{
    private const string Objective = "LOSS";
    private const string Constant = "CONSTANT";

    public static void Write(TextWriter writer, LinearModel model, Func<int, string> nameOf)
    {
        writer.WriteLine("NAME geocape FREE");
        writer.WriteLine("ROWS");
        writer.WriteLine($" N {Objective}");
        var rows = Enumerable.Range(0, model.RowCount)
            .Select(row => (Name: $"r{row}", Low: model.RowLower[row], High: model.RowUpper[row]));
        foreach (var (name, low, high) in rows)
        {
            writer.WriteLine(
                $" {(low == high ? 'E' : double.IsFinite(high) ? 'L' : double.IsFinite(low) ? 'G' : 'N')} {name}");
        }

        WriteColumns(writer, model, nameOf);
        writer.WriteLine("RHS");
        foreach (var (name, low, high) in rows)
        {
            if ((double.IsFinite(high) ? high : low) is not 0 and var side && double.IsFinite(side))
            {
                writer.WriteLine($" RHS {name} {Number(side)}");
            }
        }

        writer.WriteLine("RANGES");
        foreach (var (name, low, high) in rows.Where(row => row.Low < row.High && double.IsFinite(row.High - row.Low)))
        {
            writer.WriteLine($" RANGE {name} {Number(high - low)}");
        }

        WriteBounds(writer, model, nameOf);
        writer.WriteLine("ENDATA");
    }

    private static void WriteColumns(TextWriter writer, LinearModel model, Func<int, string> nameOf)
    {
        // The model is stored by row and the file wants it by column, so each column's terms are linked in a list.
        var (head, next, rowOf) =
            (new int[model.VariableCount], new int[model.Columns.Count], new int[model.Columns.Count]);
        Array.Fill(head, -1);
        for (var row = model.RowCount - 1; row >= 0; row--)
        {
            for (var term = model.RowStarts[row]; term < model.RowStarts[row + 1]; term++)
            {
                (next[term], rowOf[term]) = (head[model.Columns[term]], row);
                head[model.Columns[term]] = term;
            }
        }

        writer.WriteLine("COLUMNS");
        writer.WriteLine($" {Constant} {Objective} {Number(-model.Offset)}");
        var inIntegers = false;
        for (var column = 0; column < model.VariableCount; column++)
        {
            Mark(model.IsInteger[column]);
            var name = nameOf(column);
            if (model.Objective[column] != 0 || head[column] < 0)
            {
                writer.WriteLine($" {name} {Objective} {Number(-model.Objective[column])}");
            }

            for (var term = head[column]; term >= 0; term = next[term])
            {
                writer.WriteLine($" {name} r{rowOf[term]} {Number(model.Coefficients[term])}");
            }
        }

        Mark(false);

        void Mark(bool isInteger)
        {
            if (isInteger != inIntegers)
            {
                writer.WriteLine($" MARKER 'MARKER' '{(isInteger ? "INTORG" : "INTEND")}'");
                inIntegers = isInteger;
            }
        }
    }

    private static void WriteBounds(TextWriter writer, LinearModel model, Func<int, string> nameOf)
    {
        writer.WriteLine("BOUNDS");
        writer.WriteLine($" FX BOUND {Constant} 1");
        for (var column = 0; column < model.VariableCount; column++)
        {
            var (name, low, high) = (nameOf(column), model.Lower[column], model.Upper[column]);
            if (low != 0)
            {
                writer.WriteLine(double.IsFinite(low) ? $" LO BOUND {name} {Number(low)}" : $" MI BOUND {name}");
            }

            // Readers differ on the default upper bound of an integer, so there is no default.
            writer.WriteLine(double.IsFinite(high) ? $" UP BOUND {name} {Number(high)}" : $" PL BOUND {name}");
        }
    }

    private static string Number(double value) => value == 0 ? "0" : value.ToString("R", CultureInfo.InvariantCulture);
}
