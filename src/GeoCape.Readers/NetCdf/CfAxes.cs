using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Sampling;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers.NetCdf;

/// <summary>
/// Says where and when each of a variable's values is. A field is the values that share all their indices but those
/// of place. Whatever cannot be settled throws <see cref="NotSupportedException"/>.
/// </summary>
internal sealed class CfAxes
{
    private static readonly string[] MemberNames = ["number", "realization", "member", "ens", "ensemble", "expver"];

    private readonly Variable cloud;

    /// <summary>The variables that lie along its dimensions, those that it names as coordinates first.</summary>
    private readonly List<Variable> coordinates;

    private readonly Variable lat, lon;

    public CfAxes(Variable cloud, List<Variable> variables)
    {
        this.cloud = cloud;
        var own = cloud.Text("coordinates").Split(' ').Concat(cloud.Dimensions).ToHashSet();
        coordinates =
        [
            .. variables.Where(variable => variable != cloud && Fits(variable))
                .OrderByDescending(variable => own.Contains(variable.Name)),
        ];
        lat = Position("north", "latitude", "lat", "xlat", "navlat");
        lon = Position("east", "longitude", "lon", "xlong", "navlon");
        Space =
            [.. Enumerable.Range(0, cloud.Shape.Length).Where(dimension => Has(lat, dimension) || Has(lon, dimension))];
        Others = [.. Enumerable.Range(0, cloud.Shape.Length).Except(Space)];
    }

    /// <summary>The dimensions of place, by their order in the variable.</summary>
    public int[] Space { get; }

    public int[] Others { get; }

    /// <summary>Cells count along <see cref="Space"/>, the last running fastest.</summary>
    public IGrid Grid(double reachKm)
    {
        var (lats, lons) = (Degrees(lat), Degrees(lon));
        int[] size = [.. Space.Select(dimension => cloud.Shape[dimension])];
        if (size is [> 1, > 1] && lat.Shape.Length == 1 && lon.Shape.Length == 1)
        {
            return !lats.All(value => Math.Abs(value) <= 90.001) || !lons.All(value => Math.Abs(value) <= 720)
                ? throw new NotSupportedException("its latitudes and longitudes are not degrees")
                : new LatLonGrid(lats, lons, Has(lat, Space[0])
                    ? (row, column) => (row * size[1]) + column
                    : (row, column) => (column * size[0]) + row);
        }

        (lats, lons) = (Spread(lat, lats, Space), Spread(lon, lons, Space));
        return size is [> 1, > 1] ? new CurvedGrid(lats, lons, size[1])
            : size.Length == 1 && lats.Length > Limits.Scenes ? new CurvedGrid(lats, lons, 0)
            : new Stations(lats, lons, reachKm);
    }

    /// <summary>Each field's valid time and origin, counting along <see cref="Others"/>; null with no time.</summary>
    public (DateTimeOffset Time, Origin Origin)?[] Fields(string source)
    {
        var inTime = coordinates.FindAll(variable => !Space.Any(dimension => Has(variable, dimension)));
        var clocks = inTime.FindAll(CfTimes.IsTime);
        var run = clocks.Find(clock => clock.Text("standard_name") == "forecast_reference_time"
            || Heading.KeyOf(clock.Name).TrimEnd('1', '2', '3')
                is "reftime" or "forecastreferencetime" or "inittime" or "run");
        var step = inTime.Find(variable => Lengths.SecondsIn(variable.Text("units")) is not null
            && (variable.Text("standard_name") == "forecast_period"
                || Heading.KeyOf(variable.Name)
                    is "step" or "leadtime" or "lead" or "forecastperiod" or "forecasthour"));
        var valid = clocks.Find(clock => clock.Name == "valid_time") ?? clocks.Find(clock => clock != run);

        // A time that has steps along another dimension is that of the run.
        if (valid is not null && step is not null && step.Dimensions.Except(valid.Dimensions).Any())
        {
            (run, valid) = (valid, null);
        }

        run ??= valid?.Name == "valid_time" ? clocks.Find(clock => clock.Name == "time") : null;
        var clock = valid ?? run
            ?? throw new NotSupportedException("it has no time with a unit such as 'hours since 2026-05-12'");
        step = valid is null ? step : null;
        var members = Others.Where(dimension => cloud.Shape[dimension] > 1 && !Has(clock, dimension)
            && !(step is not null && Has(step, dimension))).ToList();
        if (members.Select(dimension => cloud.Dimensions[dimension]).FirstOrDefault(name => !IsOfMembers(name))
            is { } stray)
        {
            throw new NotSupportedException(
                $"it varies along {TerminalText.Quote(stray)}, "
                    + $"which is neither place, time nor a member of an ensemble");
        }

        var times = Spread(clock, CfTimes.Read(clock), Others);
        var runs = run is null ? null : Spread(run, CfTimes.Read(run), Others);
        var leads = step is null ? null : Spread(step, StoredNumbers.ReadAll(step), Others);
        var numbers = MemberNumbers(members, inTime);
        var unit = Lengths.SecondsIn(step?.Text("units") ?? "") ?? 0;

        // wgrib2 keeps the run as an attribute, in Unix time.
        var stated = clock.Number("reference_time") is >= 0 and < 7e9 and var unix
            && clock.Number("reference_time_type") != 1
            ? DateTimeOffset.FromUnixTimeSeconds((long)unix)
            : (DateTimeOffset?)null;
        var origin = new Origin(source) { Rank = CloudVariable.IsMean(cloud) ? 1 : 0 };
        return
        [
            .. times.Select((time, field) => time is { } known
                && (leads?[field] ?? 0) * unit is > -1e8 and < 1e8 and var lead
                ? (known.AddSeconds(Math.Round(lead)),
                    origin with { Run = runs?[field] ?? stated, Member = numbers?[field] })
                : default((DateTimeOffset, Origin)?)),
        ];
    }

    private static double[] Degrees(Variable position) => Array.ConvertAll(
        StoredNumbers.ReadAll(position),
        value => position.Text("units").StartsWith("rad", StringComparison.Ordinal)
            ? double.RadiansToDegrees(value)
            : value);

    private bool IsOfMembers(string dimension) =>
        MemberNames.Any(name => dimension.StartsWith(name, StringComparison.OrdinalIgnoreCase))
        || coordinates.Exists(variable =>
            variable.Name == dimension && variable.Text("standard_name") == "realization");

    /// <summary>Each field's member: by the file's own numbers, or else by its place.</summary>
    private int[]? MemberNumbers(List<int> dimensions, List<Variable> inTime)
    {
        var numbered = inTime.Find(variable =>
            IsOfMembers(variable.Name) && dimensions.All(dimension => Has(variable, dimension)));
        var strides = Variable.Strides([.. dimensions.Select(dimension => cloud.Shape[dimension])]);
        return numbered is not null
            ? Array.ConvertAll(Spread(numbered, StoredNumbers.ReadAll(numbered), Others), value => (int)value)
            : dimensions.Count == 0 ? null
            :
            [
                .. Variable.Indices([.. Others.Select(dimension => cloud.Shape[dimension])]).Select(index =>
                    (int)dimensions.Select((dimension, at) => strides[at] * index[Array.IndexOf(Others, dimension)])
                        .Sum()),
            ];
    }

    private bool Has(Variable variable, int dimension) => variable.Dimensions.Contains(cloud.Dimensions[dimension]);

    /// <summary>Whether each of its dimensions is one of the cloud's, or has only one value.</summary>
    private bool Fits(Variable variable) => variable.Dimensions.Zip(variable.Shape).All(dimension =>
        Array.IndexOf(cloud.Dimensions, dimension.First) is >= 0 and var place
            ? cloud.Shape[place] == dimension.Second
            : dimension.Second == 1);

    private Variable Position(string direction, params string[] names) =>
        coordinates.Find(variable => variable.Text("standard_name") == names[0]
            || Heading.KeyOf(variable.Text("units")).Replace("degrees", "degree") is var unit
                && (unit == $"degree{direction}" || unit == $"degree{direction[0]}")
                && !variable.Text("standard_name").StartsWith("grid_", StringComparison.Ordinal))
        ?? coordinates.Find(variable => names.Contains(Heading.KeyOf(variable.Name)))
        ?? throw new NotSupportedException(
            $"it has no {names[0]}; a projected grid needs a latitude and a longitude for each cell");

    /// <summary>A coordinate's value at each index of some of the cloud's dimensions.</summary>
    private T[] Spread<T>(Variable coordinate, T[] values, int[] along)
    {
        int[] size = [.. along.Select(dimension => cloud.Shape[dimension])];
        if (coordinate.Dimensions.SequenceEqual(along.Select(dimension => cloud.Dimensions[dimension])))
        {
            return values;
        }

        if (size.Aggregate(1.0, (product, next) => product * next) > CloudCollector.MostReadingsInFile)
        {
            throw new NotSupportedException(
                $"it has more cells or times than the limit of {CloudCollector.MostReadingsInFile:N0}");
        }

        var own = Variable.Strides(coordinate.Shape);
        long[] strides =
        [
            .. along.Select(dimension => Array.IndexOf(coordinate.Dimensions, cloud.Dimensions[dimension]))
                .Select(place => place < 0 ? 0 : own[place]),
        ];
        return
            [.. Variable.Indices(size).Select(index => values[strides.Zip(index, (stride, at) => stride * at).Sum()])];
    }
}
