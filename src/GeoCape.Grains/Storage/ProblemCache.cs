using System.Text;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Grains.Storage;

/// <summary>Lets a silo's cores and grains share one copy of each problem. Thread-safe.</summary>
/// <remarks>
/// It keeps none alive itself. The solvers attach their tables to a problem, so neither a count nor the size of the
/// texts would bound what a few kept ones hold.
/// </remarks>
/// <param name="documents">Holds the instances' texts.</param>
/// <param name="parsed">Gives the instance of a text, where this process has it already.</param>
internal sealed class ProblemCache(Documents documents, Func<string, Instance?>? parsed = null)
{
    private readonly Dictionary<string, Task<Problem>> loading = [];
    private readonly Dictionary<string, WeakReference<Problem>> loaded = [];

    /// <exception cref="InvalidDataException">The definition is missing, damaged or too large.</exception>
    public Task<Problem> GetAsync(string instanceKey)
    {
        lock (loaded)
        {
            if (loaded.TryGetValue(instanceKey, out var known) && known.TryGetTarget(out var problem))
            {
                return Task.FromResult(problem);
            }

            if (!loading.TryGetValue(instanceKey, out var load))
            {
                loading[instanceKey] = load = Task.Run(() => LoadAsync(instanceKey));
            }

            return load;
        }
    }

    private async Task<Problem> LoadAsync(string instanceKey)
    {
        try
        {
            var text = (await documents.Definition(instanceKey).ReadAsync())?.Instance
                ?? throw new InvalidDataException("the instance is missing from the store");
            var problem = new Problem(
                parsed?.Invoke(text) ?? InstanceFile.Parse(Encoding.UTF8.GetBytes(text), "the stored instance"));
            Remember(instanceKey, problem);
            return problem;
        }
        catch (BadInputException damage)
        {
            throw new InvalidDataException(damage.Message, damage);
        }
        catch (OutOfMemoryException full)
        {
            throw new InvalidDataException(
                "the instance does not fit the memory that is free; resume it with more memory or fewer threads", full);
        }
        finally
        {
            lock (loaded)
            {
                loading.Remove(instanceKey);
            }
        }
    }

    private void Remember(string instanceKey, Problem problem)
    {
        lock (loaded)
        {
            foreach (var (key, known) in loaded)
            {
                if (!known.TryGetTarget(out _))
                {
                    loaded.Remove(key);
                }
            }

            loaded[instanceKey] = new(problem);
        }
    }
}
