using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Core.Rules;
using GeoCape.Core.Validation;
using GeoCape.Solvers.Search;

namespace GeoCape.Solvers;

/// <summary>Solves an instance inside the calling program, with no cluster and no stored state.</summary>
public static class Solver
{
    /// <summary>
    /// Blocks until the gap closes, the time is up or the caller cancels, and returns the best result.
    /// </summary>
    /// <exception cref="Core.BadInputException">The instance is not valid, or a strategy is unknown.</exception>
    public static SolveResult Solve(
        Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(instance);
        options ??= new SolveOptions();
        var threads = options.Threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, nameof(options));
        InstanceValidator.Validate(instance, instance.Name);
        var problem = new Problem(instance);
        var search = new InstanceSearch(problem, options);
        new LocalWorkers(problem, search).Run(threads, cancellation);
        return search.ToResult(InstanceFile.Hash(instance));
    }
}
