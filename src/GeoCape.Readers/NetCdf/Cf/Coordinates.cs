using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>The variables that can describe one variable's values, by the CF rules of scope.</summary>
internal sealed class Coordinates
{
    private readonly Variable cloud;
    private readonly List<Variable> variables;
    private readonly HashSet<Variable> own;

    public Coordinates(Variable cloud, List<Variable> variables)
    {
        (this.cloud, this.variables) = (cloud, variables);
        var bounds = variables.Select(BoundsOf).ToHashSet();
        var fitting = variables.FindAll(variable => variable != cloud && Fits(variable) && !bounds.Contains(variable));
        own =
        [
            .. fitting.Where(variable => variable.Dimensions is [var only] && only.Name == variable.Name
                && cloud.Dimensions.Contains(only)),
            .. cloud.Text("coordinates").Split(' ', ',').Select(name => Find(cloud, name)).OfType<Variable>(),
        ];

        // One in a group beside the variable's own belongs to it only by a dimension that they share.
        All =
        [
            .. fitting
                .Where(one => own.Contains(one) || IsInScope(one) || one.Dimensions.Any(cloud.Dimensions.Contains))
                .OrderByDescending(one => (own.Contains(one), IsInScope(one), one.Group.Length)),
        ];

        bool IsInScope(Variable variable) => cloud.Group.StartsWith(variable.Group, StringComparison.Ordinal);
    }

    /// <summary>Those that lie along its dimensions: its own first, then those of the nearest groups.</summary>
    public List<Variable> All { get; }

    /// <summary>Whether it is that of a dimension, or is named by the attribute <c>coordinates</c>.</summary>
    public bool IsOwn(Variable coordinate) => own.Contains(coordinate);

    /// <summary>What one variable means by a name: a path, or else the nearest in its group and those above.</summary>
    public Variable? Find(Variable from, string name)
    {
        if (!name.Contains('/'))
        {
            return name == "" ? null : variables
                .Where(one => one.Name == name && from.Group.StartsWith(one.Group, StringComparison.Ordinal))
                .MaxBy(one => one.Group.Length);
        }

        var steps = new List<string>();
        var path = name[0] == '/' ? name : from.Group + name;
        foreach (var step in path.Split('/').Where(one => one is not ("" or ".")))
        {
            steps = step == ".." ? [.. steps.SkipLast(1)] : [.. steps, step];
        }

        return variables.Find(one => one.Path == string.Join('/', steps));
    }

    /// <summary>The two ends of each of a coordinate's cells, one after the other.</summary>
    public Variable? BoundsOf(Variable coordinate) =>
        Find(coordinate, coordinate.Text("bounds")) is { Shape: [.., 2] } bounds
        && bounds.Length == 2 * coordinate.Length
            ? bounds
            : null;

    public bool Has(Variable? variable, int dimension) =>
        variable?.Dimensions.Contains(cloud.Dimensions[dimension]) == true;

    /// <summary>A coordinate's value at each index of some of the cloud's dimensions.</summary>
    public T[] Spread<T>(Variable coordinate, T[] values, int[] along)
    {
        if (coordinate.Dimensions.SequenceEqual(along.Select(dimension => cloud.Dimensions[dimension])))
        {
            return values;
        }

        int[] size = [.. along.Select(dimension => cloud.Shape[dimension])];
        var (count, steps) = (size.Aggregate(1.0, (all, next) => all * next), Variable.Strides(coordinate.Shape));
        long[] strides =
        [
            .. along.Select(dimension => Array.IndexOf(coordinate.Dimensions, cloud.Dimensions[dimension]))
                .Select(place => place < 0 ? 0 : steps[place]),
        ];
        var spread = count <= IGrid.MostPoints
            ? new T[(int)count]
            : throw new NotSupportedException($"it has {count:N0} cells, and the limit is {IGrid.MostPoints:N0}");
        foreach (var (place, index) in Variable.Indices(size).Index())
        {
            var at = 0L;
            for (var d = 0; d < index.Length; d++)
            {
                at += strides[d] * index[d];
            }

            spread[place] = values[at];
        }

        return spread;
    }

    /// <summary>Whether each of its dimensions is one of the cloud's, or has only one value.</summary>
    private bool Fits(Variable variable) => variable.Dimensions.Zip(variable.Shape)
        .All(dimension => dimension.Second == 1 || cloud.Dimensions.Contains(dimension.First));
}
