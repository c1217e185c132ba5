using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Tests.Mip.Native;

/// <summary>Binary programmes whose answers need no solver.</summary>
internal static class Knapsacks
{
    /// <summary>With 200 items and 30 rows no engine finishes.</summary>
    public static LinearModel Make(int seed, int items, int rows)
    {
        var random = new Random(seed);
        var model = new LinearModel { Offset = random.Next(-5000, 5000) + 0.25 };
        for (var item = 0; item < items; item++)
        {
            model.AddBinary(random.Next(-20, 200));
        }

        for (var row = 0; row < rows; row++)
        {
            for (var item = 0; item < items; item++)
            {
                model.AddTerm(item, random.Next(1, 100));
            }

            model.EndRow(double.NegativeInfinity, items * 15);
        }

        return model;
    }

    public static double Optimum(LinearModel model) => Enumerable.Range(0, 1 << model.VariableCount)
        .Max(set => ValueOf(
            model, [.. Enumerable.Range(0, model.VariableCount).Select(item => (double)((set >> item) & 1))]));

    /// <summary>Minus infinity where the values break a row.</summary>
    public static double ValueOf(LinearModel model, double[] values)
    {
        for (var row = 0; row < model.RowCount; row++)
        {
            var load = 0.0;
            for (var term = model.RowStarts[row]; term < model.RowStarts[row + 1]; term++)
            {
                load += model.Coefficients[term] * values[model.Columns[term]];
            }

            if (load > model.RowUpper[row] + 1e-5)
            {
                return double.NegativeInfinity;
            }
        }

        return model.Offset + values.Select((value, item) => value * model.Objective[item]).Sum();
    }
}
