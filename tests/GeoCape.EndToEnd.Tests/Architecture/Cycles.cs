namespace GeoCape.EndToEnd.Tests.Architecture;

/// <summary>
/// Finds circles among folders. At each level of the tree a folder counts with all beneath it, and the files beside
/// the folders count as one more, so a circle cannot hide in subfolders.
/// </summary>
internal static class Cycles
{
    /// <param name="uses">From one namespace to another, with an example of why.</param>
    /// <returns>An example for each step that lies on a circle.</returns>
    public static List<string> Among(IEnumerable<(string From, string To, string Example)> uses)
    {
        var steps = uses.Where(use => use.From != use.To)
            .Select(use => (From: Branch(use.From, use.To), To: Branch(use.To, use.From), use.Example))
            .DistinctBy(step => (step.From, step.To))
            .ToList();
        var next = steps.ToLookup(step => step.From, step => step.To);
        return [.. steps.Where(step => Reached([step.To], from => next[from]).Contains(step.From))
            .Select(step => $"{step.From} -> {step.To}: {step.Example}")];
    }

    public static HashSet<T> Reached<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> next)
    {
        var reached = new HashSet<T>();
        for (var open = new Stack<T>(starts); open.TryPop(out var item);)
        {
            if (reached.Add(item))
            {
                next(item).ToList().ForEach(open.Push);
            }
        }

        return reached;
    }

    /// <summary>Where a namespace parts from another: a folder, or the loose files of their common one.</summary>
    private static string Branch(string space, string other)
    {
        var parts = space.Split('.');
        var shared = parts.AsSpan().CommonPrefixLength(other.Split('.'));
        return shared == parts.Length ? $"{space} (its own files)" : string.Join('.', parts[..(shared + 1)]);
    }
}
