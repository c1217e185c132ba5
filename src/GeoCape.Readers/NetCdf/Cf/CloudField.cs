using System.Text.RegularExpressions;
using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.NetCdf.Cf;

/// <summary>A variable of cloud, each of whose dimensions is known to be of place, of time or of members.</summary>
internal sealed partial class CloudField
{
    private readonly Coordinates coordinates;
    private readonly ReadSettings settings;
    private readonly CfClock clock;
    private readonly int[] members;

    /// <exception cref="NotSupportedException">It cannot be placed in space and time.</exception>
    public CloudField(Variable variable, List<Variable> variables, ReadSettings settings)
    {
        (Variable, this.settings, coordinates) = (variable, settings, new Coordinates(variable, variables));
        (Mask, Place) = (CloudMask.Of(variable), new CfPlace(variable, coordinates));
        Others = [.. Enumerable.Range(0, variable.Shape.Length).Except(Place.Dimensions)];
        Count = Others.Aggregate(1.0, (product, dimension) => product * variable.Shape[dimension]);
        clock = new CfClock(variable, coordinates, Others, settings);
        members = Array.FindAll(Others, dimension => variable.Shape[dimension] > 1
            && (IsOfMembers(dimension) || !(clock.IsValidAlong(dimension) || clock.IsRunAlong(dimension))));
        foreach (var stray in members.Where(dimension => !settings.IsEnsemble && !IsOfMembers(dimension)))
        {
            throw new NotSupportedException($"it varies along {TerminalText.Quote(variable.Dimensions[stray].Name)}, "
                + "which is neither place nor time; if those are members of an ensemble, --ensemble averages them");
        }
    }

    public Variable Variable { get; }

    /// <summary>Null for amounts.</summary>
    public CloudMask? Mask { get; }

    public CfPlace Place { get; }

    /// <summary>The dimensions other than those of place.</summary>
    public int[] Others { get; }

    /// <summary>How many fields there are along them.</summary>
    public double Count { get; }

    public bool HasMembers => members is not [];

    /// <summary>Each field's time and origin, counting along <see cref="Others"/>; null with no time.</summary>
    /// <param name="source">Names the file.</param>
    /// <param name="isOneOfSeveral">Whether other variables hold other members.</param>
    public (DateTimeOffset Time, Origin Origin)?[] Fields(string source, bool isOneOfSeveral)
    {
        var isObserved = (Mask is not null || Place.IsSeenFromSpace) && !clock.IsForecast;
        var times = clock.Fields(source, isObserved);
        var (inMembers, inRest) = (Places(members), Places([.. Others.Except(members)]));
        var numbered = coordinates.All.Find(one => IsOfMembers(one) && one.Length == inMembers.Max() + 1
            && members.All(dimension => coordinates.Has(one, dimension)));
        var numbers = numbered is null ? null : coordinates.Spread(numbered, StoredNumbers.ReadAll(numbered), Others);

        // In a lagged ensemble the members began at different times, and all count as of the latest.
        var latest = inRest.Zip(times).Where(one => !(one.Second?.Run > settings.Run))
            .GroupBy(one => one.First, one => one.Second?.Run).ToDictionary(runs => runs.Key, runs => runs.Max());
        var origins = new Dictionary<Origin, Origin>();
        return [.. times.Select((known, field) => known is var (time, period, run)
            ? (time, Shared(new Origin(source)
            {
                Run = run > settings.Run ? run : latest[inRest[field]],
                Period = period,
                IsObserved = isObserved,
                Member = (int?)numbers?[field] ?? (HasMembers ? inMembers[field]
                    : isOneOfSeveral ? MemberNames.NumberIn(Variable.Path) ?? 0 : null),
                Family = isOneOfSeveral || HasMembers ? $"{Variable.Path} {inMembers[field]}" : null,
            }))
            : default((DateTimeOffset, Origin)?))];

        Origin Shared(Origin origin) => origins.TryAdd(origin, origin) ? origin : origins[origin];
    }

    private static bool IsOfMembers(Variable coordinate) => MemberName().IsMatch(Heading.KeyOf(coordinate.Name))
        || coordinate.Text("standard_name") == "realization" || coordinate.Text("axis") == "E"
        || coordinate.Text("_CoordinateAxisType") == "Ensemble";

    /// <summary>ERA5 has its final and its preliminary values along expver, each where the other has none.</summary>
    [GeneratedRegex("^n?(number|reali[sz]ations?|(ens|ensemble)?(mem|members?)(id|number)?|ens|ensembles?"
        + "|perturbation(number)?|expver)[0-9]*$")]
    private static partial Regex MemberName();

    private bool IsOfMembers(int dimension) => MemberName().IsMatch(Heading.KeyOf(Variable.Dimensions[dimension].Name))
        || coordinates.All.Exists(one => one.Shape is [_] && coordinates.Has(one, dimension) && IsOfMembers(one)
            && !clock.IsValidAlong(dimension));

    /// <summary>Each field's place among the combinations of some dimensions.</summary>
    private int[] Places(int[] dimensions) =>
    [
        .. Variable.Indices([.. Others.Select(dimension => Variable.Shape[dimension])]).Select(index =>
            dimensions.Aggregate(0, (place, one) => (place * Variable.Shape[one]) + index[Array.IndexOf(Others, one)])),
    ];
}
