using Google.OrTools.Sat;

namespace GeoCape.Solvers.Mip.Native.Child;

/// <summary>Restates an all-integer linear model for CP-SAT.</summary>
internal static class SatTranslation
{
    /// <exception cref="ArgumentException">A variable or a coefficient is not integer.</exception>
    public static CpModelProto Of(LinearModel model)
    {
        if (model.IsInteger.Contains(false))
        {
            throw new ArgumentException("CP-SAT takes only integer variables");
        }

        // CP-SAT minimises, and multiplies what it reports by the scaling factor.
        var proto =
            new CpModelProto { Objective = new CpObjectiveProto { ScalingFactor = -1, Offset = -model.Offset } };
        for (var variable = 0; variable < model.VariableCount; variable++)
        {
            proto.Variables.Add(new IntegerVariableProto
            {
                Domain = { Ceiling(model.Lower[variable]), Floor(model.Upper[variable]) },
            });
            if (model.Objective[variable] != 0)
            {
                proto.Objective.Vars.Add(variable);
                proto.Objective.Coeffs.Add(-Whole(model.Objective[variable]));
            }
        }

        for (var row = 0; row < model.RowCount; row++)
        {
            var (lower, upper) = (Ceiling(model.RowLower[row]), Floor(model.RowUpper[row]));
            var linear = new LinearConstraintProto { Domain = { lower, upper } };
            for (var term = model.RowStarts[row]; term < model.RowStarts[row + 1]; term++)
            {
                linear.Vars.Add(model.Columns[term]);
                linear.Coeffs.Add(Whole(model.Coefficients[term]));
            }

            // An empty clause is how CP-SAT says "false".
            proto.Constraints.Add(lower <= upper ? new() { Linear = linear } : new ConstraintProto { BoolOr = new() });
        }

        return proto;
    }

    // The casts saturate, and CP-SAT reads the ends of the range as infinite.
    private static long Ceiling(double limit) => (long)Math.Ceiling(limit - 1e-9);

    private static long Floor(double limit) => (long)Math.Floor(limit + 1e-9);

    private static long Whole(double value) => Math.Abs(value - Math.Round(value)) <= 1e-9 + (1e-14 * Math.Abs(value))
        ? (long)Math.Round(value)
        : throw new ArgumentException($"CP-SAT takes only integer coefficients, not {value}");
}
