using System.Text;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Rules;

namespace GeoCape.Grains.Storage;

/// <summary>The problems that this silo used last, shared by its cores and grains. Thread-safe.</summary>
internal sealed class ProblemCache(Documents documents, int cores)
{
    private readonly OrderedDictionary<string, Task<Problem>> recent = [];

    /// <exception cref="InvalidDataException">The definition is missing or damaged.</exception>
    public Task<Problem> GetAsync(string instanceKey)
    {
        lock (recent)
        {
            if (!recent.Remove(instanceKey, out var problem) || problem.IsFaulted)
            {
                problem = Task.Run(() => LoadAsync(instanceKey));
            }

            recent.Add(instanceKey, problem);
            if (recent.Count > (2 * cores) + 4)
            {
                recent.RemoveAt(0);
            }

            return problem;
        }
    }

    private async Task<Problem> LoadAsync(string instanceKey)
    {
        var stored = await documents.Definition(instanceKey).ReadAsync()
            ?? throw new InvalidDataException("the instance is missing from the store");
        try
        {
            return new Problem(InstanceFile.Parse(Encoding.UTF8.GetBytes(stored.Instance), "the stored instance"));
        }
        catch (BadInputException damage)
        {
            throw new InvalidDataException(damage.Message, damage);
        }
    }
}
