using Google.OrTools.Sat;

namespace GeoCape.Solvers.Mip.Native.Child;

/// <summary>Solves on CP-SAT.</summary>
internal static class CpSatEngine
{
    public static NativeEnd Solve(Job job)
    {
        var request = job.Request;
        var model =
            request.SatModel is { } bytes ? CpModelProto.Parser.ParseFrom(bytes) : SatTranslation.Of(request.Model);
        if (request.Hint is { } hint)
        {
            model.SolutionHint = new PartialVariableAssignment
            {
                Vars = { Enumerable.Range(0, hint.Length) },
                Values = { Array.ConvertAll(hint, value => (long)Math.Round(value)) },
            };
        }

        using var solver = new SolveWrapper();
        using var solutions = new SolutionListener(job);
        using var bounds = new BoundListener(job);
        solver.SetStringParameters(Parameters(request));
        solver.AddSolutionCallback(solutions);
        solver.AddBestBoundCallbackFromClass(bounds);
        job.WhenStopped(solver.StopSearch);
        try
        {
            job.Start();
            return Conclude(job, solver.Solve(model));
        }
        finally
        {
            job.WhenStopped(null);
        }
    }

    private static string Parameters(NativeRequest request)
    {
        // The text format refuses a field that is given twice, so the request's options replace these.
        var options = new Dictionary<string, string>
        {
            ["num_workers"] = "1",
            ["catch_sigint_signal"] = "false",
            ["random_seed"] = FormattableString.Invariant($"{request.Seed & int.MaxValue}"),
            ["max_time_in_seconds"] = FormattableString.Invariant($"{request.TimeLimit.TotalSeconds:F6}"),
        };
        foreach (var (name, value) in request.Options)
        {
            options[name] = value;
        }

        return string.Join(' ', options.Select(option => $"{option.Key}:{option.Value}"));
    }

    private static NativeEnd Conclude(Job job, CpSolverResponse response)
    {
        switch (response.Status)
        {
            case CpSolverStatus.Infeasible:
                return NativeEnd.Infeasible;
            case CpSolverStatus.ModelInvalid:
                throw new InvalidOperationException($"CP-SAT refused the model: {response.SolutionInfo}");
            case CpSolverStatus.Unknown:
                // The response's bound is a meaningless 0 when the solve ended in presolve.
                return NativeEnd.Unfinished;
            default:
                Report(job, response);
                job.ReportBound(response.BestObjectiveBound);
                return response.Status == CpSolverStatus.Optimal ? NativeEnd.Optimal : NativeEnd.Unfinished;
        }
    }

    private static void Report(Job job, CpSolverResponse response)
    {
        var values = new double[response.Solution.Count];
        for (var variable = 0; variable < values.Length; variable++)
        {
            values[variable] = response.Solution[variable];
        }

        job.ReportSolution(values, response.ObjectiveValue);
    }

    private sealed class SolutionListener(Job job) : SolutionCallback
    {
        public override void OnSolutionCallback() => Report(job, Response());
    }

    private sealed class BoundListener(Job job) : BestBoundCallback
    {
        public override void NewBestBound(double bound) => job.ReportBound(bound);
    }
}
