using GeoCape.Core.Model;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Tuning;
using Google.OrTools.Sat;
using Google.Protobuf;

namespace GeoCape.Solvers.Baselines.Interval;

/// <summary>
/// A CP-SAT model to maximise, in which every variable is made with its value in the incumbent. It writes the
/// protocol buffer itself, because OR-Tools' own builder would load the native library into this process.
/// </summary>
internal sealed class HintedSat
{
    private readonly CpModelProto model = new() { Objective = new CpObjectiveProto { ScalingFactor = -1 } };
    private readonly List<double> hint = [];

    public static int Not(int literal) => ~literal;

    public int Boolean(bool hinted) => Integer([new SlotRange(0, 1)], hinted ? 1 : 0);

    public int Integer(IEnumerable<SlotRange> domain, int hinted)
    {
        model.Variables.Add(new IntegerVariableProto { Domain = { Flatten(domain) } });
        hint.Add(hinted);
        return hint.Count - 1;
    }

    public void Reward(int variable, long units)
    {
        model.Objective.Vars.Add(variable);
        model.Objective.Coeffs.Add(-units);
    }

    public void AnyOf(params IEnumerable<int> literals) => Add(new() { BoolOr = new() { Literals = { literals } } });

    public void ExactlyOne(params IEnumerable<int> literals) =>
        Add(new() { ExactlyOne = new() { Literals = { literals } } });

    /// <summary>The sum lies between two limits, if the condition holds or there is none.</summary>
    public void Require(int? condition, long lower, long upper, params (int Variable, long Factor)[] terms) => Add(
        new()
        {
            Linear = new()
            {
                Vars = { terms.Select(term => term.Variable) },
                Coeffs = { terms.Select(term => term.Factor) },
                Domain = { lower, upper },
            },
        },
        condition);

    public void RequireWithin(int condition, int variable, IEnumerable<SlotRange> domain) =>
        Add(new() { Linear = new() { Vars = { variable }, Coeffs = { 1 }, Domain = { Flatten(domain) } } }, condition);

    public int OptionalInterval(int isPresent, int start, int size) => Add(
        new()
        {
            Interval = new() { Start = Shifted(start, 0), Size = new() { Offset = size }, End = Shifted(start, size) },
        },
        isPresent);

    public void NoOverlap(IEnumerable<int> intervals) => Add(new() { NoOverlap = new() { Intervals = { intervals } } });

    public NativeRequest ToRequest() =>
        new(NativeEngine.CpSat, new LinearModel(), default, 0) { SatModel = model.ToByteArray(), Hint = [.. hint] };

    private static IEnumerable<long> Flatten(IEnumerable<SlotRange> ranges) =>
        ranges.SelectMany(range => new long[] { range.First, range.Last });

    private static LinearExpressionProto Shifted(int variable, int by) =>
        new() { Vars = { variable }, Coeffs = { 1 }, Offset = by };

    private int Add(ConstraintProto constraint, int? condition = null)
    {
        Interruption.Poll();
        if (condition is { } literal)
        {
            constraint.EnforcementLiteral.Add(literal);
        }

        model.Constraints.Add(constraint);
        return model.Constraints.Count - 1;
    }
}
