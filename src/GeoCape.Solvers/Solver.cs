using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Core.Validation;
using GeoCape.Solvers.Search;
using GeoCape.Solvers.Tuning;

namespace GeoCape.Solvers;

/// <summary>Solves an instance inside the calling program, with no cluster and no stored state.</summary>
public static class Solver
{
    /// <summary>
    /// Blocks until the gap closes, the time is up or the caller cancels, and returns the best result.
    /// </summary>
    /// <exception cref="Core.BadInputException">The instance is not valid, or a strategy is unknown.</exception>
    public static SolveResult Solve(
        Instance instance, SolveOptions? options = null, CancellationToken cancellation = default) =>
        SolveFrom(instance, null, options, null, cancellation);

    /// <summary>The same with a warm start, and with news of the search as it goes.</summary>
    /// <param name="instance">What to solve.</param>
    /// <param name="start">
    /// An earlier result, or null. Its schedule, prices and proof count as far as they hold for this instance.
    /// </param>
    /// <param name="options">How to solve.</param>
    /// <param name="progress">Hears of each better gain or bound, on a solver's thread. It should be quick.</param>
    /// <param name="cancellation">Ends the search with its best result so far.</param>
    /// <exception cref="Core.BadInputException">The instance is not valid, or a strategy is unknown.</exception>
    public static SolveResult SolveFrom(
        Instance instance,
        SolveResult? start,
        SolveOptions? options = null,
        IProgress<Improvement>? progress = null,
        CancellationToken cancellation = default) => Run(instance, options, null, start, progress, cancellation);

    /// <summary>The same with other parameters than this process has, as <see cref="ParameterText"/>.</summary>
    internal static SolveResult Run(
        Instance instance,
        SolveOptions? options,
        string? parameters,
        SolveResult? start = null,
        IProgress<Improvement>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(instance);
        options ??= new SolveOptions();
        var threads = options.Threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, nameof(options));
        ArgumentOutOfRangeException.ThrowIfNotEqual(options.WorkLimit is null or > 0, true, nameof(options));
        InstanceValidator.Validate(instance, instance.Name);
        var problem = new Problem(instance);
        var search = new InstanceSearch(problem, options, parameters: parameters);
        if (start is not null)
        {
            search.Adopt(start);
        }

        new LocalWorkers(problem, search) { Progress = progress }.Run(threads, cancellation);
        return search.ToResult(InstanceFile.Hash(instance));
    }
}
