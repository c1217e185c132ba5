using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using static System.Runtime.InteropServices.CollectionsMarshal;
using static GeoCape.Solvers.Mip.Native.Child.HighsApi;

namespace GeoCape.Solvers.Mip.Native.Child;

/// <summary>
/// Solves on HiGHS, which is given the negated objective so that all its figures have one known sign.
/// </summary>
internal static unsafe class HighsEngine
{
    public static NativeEnd Solve(Job job)
    {
        var highs = Create();
        using var state = new GCHandle<Job>(job);
        try
        {
            var isMip = job.Request.Model.IsInteger.Contains(true);
            SetOptions(highs, job.Request);
            PassModel(highs, job.Request.Model, isMip);
            if (isMip && job.Request.Hint is { } hint)
            {
                Require(SetSolution(highs, Snap(job.Request.Model, hint), 0, 0, 0), "the start solution");
            }

            Require(SetCallback(highs, &OnEvent, GCHandle<Job>.ToIntPtr(state)), "the callback");
            Callback[] events = isMip
                ? [Callback.ImprovingSolution, Callback.MipInterrupt]
                : [Callback.SimplexInterrupt, Callback.IpmInterrupt];
            Array.ForEach(events, kind => Require(StartCallback(highs, kind), "the callback"));
            job.Start();
            var clock = Stopwatch.StartNew();
            Require(Run(highs), "to solve the model");
            if (IsInfeasible(highs, job.Request.Model))
            {
                // The presolve of HiGHS 1.12 can cut off every solution, so that verdict must stand without it.
                var left = job.Request.TimeLimit - clock.Elapsed;
                Require(SetOption(highs, "presolve", "off"), "to go without presolve");
                Require(
                    SetOption(highs, "time_limit", Seconds(left > TimeSpan.Zero ? left : default)), "the time left");
                PassModel(highs, job.Request.Model, isMip);
                Require(Run(highs), "to solve the model again");
            }

            return Conclude(highs, job, isMip);
        }
        finally
        {
            Destroy(highs);
        }
    }

    private static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("F6", CultureInfo.InvariantCulture);

    private static bool IsInfeasible(nint highs, LinearModel model) => GetModelStatus(highs) switch
    {
        ModelStatus.UnboundedOrInfeasible =>
            model.Lower.TrueForAll(double.IsFinite) && model.Upper.TrueForAll(double.IsFinite),
        var status => status == ModelStatus.Infeasible,
    };

    private static void SetOptions(nint highs, NativeRequest request)
    {
        KeyValuePair<string, string>[] defaults =
        [
            new("output_flag", "false"),
            new("threads", "1"),
            new("mip_rel_gap", "0"),
            new("mip_abs_gap", "1e-7"),
            new("random_seed", (request.Seed & int.MaxValue).ToString(CultureInfo.InvariantCulture)),
            new("time_limit", Seconds(request.TimeLimit)),
        ];
        foreach (var (name, value) in defaults.Concat(request.Options))
        {
            Require(SetOption(highs, name, value), $"the option {name} = {value}");
        }
    }

    private static void PassModel(nint highs, LinearModel model, bool isMip)
    {
        var costs = new double[model.VariableCount];
        var integrality = new int[isMip ? model.VariableCount : 0];
        for (var variable = 0; variable < costs.Length; variable++)
        {
            costs[variable] = -model.Objective[variable];
            if (model.IsInteger[variable])
            {
                integrality[variable] = 1;
            }
        }

        Require(
            PassMip(
                highs, model.VariableCount, model.RowCount, model.Columns.Count, RowWise, Minimise, -model.Offset,
                costs, AsSpan(model.Lower), AsSpan(model.Upper), AsSpan(model.RowLower), AsSpan(model.RowUpper),
                AsSpan(model.RowStarts), AsSpan(model.Columns), AsSpan(model.Coefficients),
                isMip ? integrality : default),
            "the model");
    }

    /// <summary>
    /// HiGHS completes a start with fractional or stray values by solving a restricted problem, whose bounds would
    /// reach the callback as if they were the model's.
    /// </summary>
    private static double[] Snap(LinearModel model, double[] hint) => hint.Length == model.VariableCount
        ? [.. hint.Select((value, variable) => model.IsInteger[variable]
            ? Math.Max(
                Math.Ceiling(model.Lower[variable]), Math.Min(Math.Floor(model.Upper[variable]), Math.Round(value)))
            : value)]
        : throw new ArgumentException("the hint needs one value for each variable");

    [UnmanagedCallersOnly]
    private static void OnEvent(Callback kind, nint message, nint data, int* interrupt, nint state)
    {
        var job = GCHandle<Job>.FromIntPtr(state).Target;
        if (kind == Callback.ImprovingSolution)
        {
            // No bound is read here: during a restart it is not yet in the model's own terms.
            var values =
                new ReadOnlySpan<double>(CallbackItem(data, "mip_solution"u8), job.Request.Model.VariableCount);
            Report(job, values.ToArray());
            return;
        }

        // Until there is a solution, presolve may have cut off every one, and the guard against that has yet to run.
        if (kind == Callback.MipInterrupt && job.HasSolution)
        {
            job.ReportBound(-*CallbackItem(data, "mip_dual_bound"u8));
        }

        *interrupt = job.IsStopped ? 1 : 0;
    }

    private static NativeEnd Conclude(nint highs, Job job, bool isMip)
    {
        var (status, model) = (GetModelStatus(highs), job.Request.Model);
        if (IsInfeasible(highs, model))
        {
            return NativeEnd.Infeasible;
        }

        if (status == ModelStatus.UnboundedOrInfeasible || !Enum.IsDefined(status))
        {
            throw new InvalidOperationException($"HiGHS ended with model status {status}");
        }

        if (GetInfo(highs, "primal_solution_status", out int quality) == Ok && quality == FeasibleSolution)
        {
            var values = new double[model.VariableCount];
            Require(GetSolution(highs, values, 0, 0, 0), "to give its solution");
            var objective = Report(job, values);
            if (!isMip && status == ModelStatus.Optimal)
            {
                job.ReportBound(objective);
            }
        }

        // The node count is negative, and the bound meaningless, where branch and bound never began.
        if (isMip && GetInfo(highs, "mip_node_count", out long nodes) == Ok && nodes >= 0
            && GetInfo(highs, "mip_dual_bound", out double bound) == Ok)
        {
            job.ReportBound(-bound);
        }

        return status == ModelStatus.Optimal ? NativeEnd.Optimal : NativeEnd.Unfinished;
    }

    private static double Report(Job job, double[] values)
    {
        var objective = job.Request.Model.Offset;
        for (var variable = 0; variable < values.Length; variable++)
        {
            objective += job.Request.Model.Objective[variable] * values[variable];
        }

        job.ReportSolution(values, objective);
        return objective;
    }

    private static void Require(int status, string what)
    {
        if (status == Error)
        {
            throw new InvalidOperationException($"HiGHS refused {what}");
        }
    }
}
